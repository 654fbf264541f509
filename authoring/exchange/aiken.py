"""Questions in the Aiken format: a text, lettered options, and a line that names the right letter."""

import re
from collections.abc import Iterator, Sequence

from authoring.exchange.markup import from_moodle
from authoring.exchange.questions import Imported, PlainQuestion, read_blocks
from calculators.core.refusal import Refusal

OPTION = re.compile(r"([^\W\d_])(?:\)|\.\s)\s*(.*)")
ANSWER = re.compile(r"(?:ANSWER|ОТВЕТ|ВІДПОВІДЬ)\s*:\s*(.*)", re.IGNORECASE)
LOOKALIKES = str.maketrans("АВСЕНІ", "ABCEHI")  # Cyrillic to Latin
LATIN = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
CYRILLIC = ("АБВГДЕЖЗИК", "АБВГДЕЄЖЗИ", "АБВГҐДЕЄЖЗ")


def is_aiken(text: str) -> bool:
    lines = [line.strip() for line in text.splitlines()]
    return any(map(ANSWER.match, lines)) and any(map(OPTION.match, lines))


def read_aiken(text: str) -> Imported:
    return read_blocks(_blocks(text), _question)


def _blocks(text: str) -> Iterator[tuple[int, list[str]]]:
    """A question ends at its answer line or, if it lacks one, at a gap after its options."""
    block: list[str] = []
    start, is_after_gap = 0, False
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        if line:
            is_new_text = is_after_gap and not (OPTION.match(line) or ANSWER.match(line))
            if block and (ANSWER.match(block[-1]) or (is_new_text and OPTION.match(block[-1]))):
                yield start, block
                block = []
            start = start if block else number
            block.append(line)
        is_after_gap = not line
    if block:
        yield start, block


def _question(lines: Sequence[str]) -> PlainQuestion:
    answer = ANSWER.match(lines[-1])
    if not answer:
        raise Refusal("The question does not end with a line such as “ANSWER: B”.")
    text, *rest = lines[:-1] or [""]
    letters, options = "", []
    for line in rest:
        if option := OPTION.match(line):
            letters += option[1].upper()
            options.append(option[2])
        elif options:
            options[-1] += f" {line}"
        else:
            text += f" {line}"
    right = options.pop(_place(answer[1].rstrip(".) ").upper(), letters))
    return PlainQuestion(from_moodle(text), from_moodle(right), tuple(map(from_moodle, options)))


def _place(answer: str, letters: str) -> int:
    """Among Cyrillic letters a Latin B could mean the second option or the third, so it is refused."""
    if LATIN.startswith(letters.translate(LOOKALIKES)):
        answer, letters = answer.translate(LOOKALIKES), letters.translate(LOOKALIKES)
    elif not any(alphabet.startswith(letters) for alphabet in CYRILLIC):
        raise Refusal("The options must be lettered in order: A, B, C.")
    if len(answer) != 1 or answer not in letters:
        raise Refusal("The answer must be the letter of one option, in the same alphabet.")
    return letters.index(answer)
