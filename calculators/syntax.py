"""The shape of a system's text, with its meaning still unchecked.

unit     = {NUMBER "*" | (NAME | QUOTED) ":"} (NUMBER | NAME ["(" [argument {"," argument} [","]] ")"])
argument = NAME "=" NUMBER | unit
"""

import re
from dataclasses import dataclass
from itertools import accumulate

from calculators.core.refusal import Refusal

MAX_LENGTH = 20_000
MAX_DEPTH = 30
MAX_NODES = 1000
MAX_LABEL = 40

NAME = r"[^\W\d]\w*"
NUMBER = r"[-+−–]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEеЕ][-+−–]?[0-9]+)?"
PLAIN_NUMBER = str.maketrans("−–еЕ", "--ee")
_QUOTED = r'"(?:[^"\\\x00-\x1f]|\\["\\])*"|«[^»\x00-\x1f]*»|“[^”\x00-\x1f]*”'
_TIMES, _COMMAS, _END = frozenset("*×·⋅"), frozenset(",;"), ""
# The last choice takes any other character but a space, so that the reader can name it in a refusal.
_TOKEN = re.compile(rf"([(),=*]|{NAME}|{NUMBER}|{_QUOTED}|[^\s\u200b\ufeff])")
_is_name, is_number = re.compile(NAME).match, re.compile(NUMBER).match
# Brackets, and runs of digits joined by commas with no space. Labels and names are matched only to be passed over.
_LANDMARK = re.compile(rf"{_QUOTED}|{NAME}|[()]|(?P<run>[0-9.](?:[0-9.]|,(?=[0-9])|[eEеЕ][-+−–]?(?=[0-9]))*)")


Word = tuple[str, int]  # a token, and where it starts in the text


@dataclass(slots=True)
class Node:
    prefixes: list[Word]  # numbers of copies, and labels
    head: Word  # a probability, or the keyword of a law or block
    is_number: bool
    parameters: list[tuple[str, Word]]  # by their names in lower case
    units: list["Node"]


def read_tree(text: str) -> Node:
    if not text.strip():
        raise Refusal("Describe the system, for example: series(0.9, parallel(2*0.8)).")
    if len(text) > MAX_LENGTH:
        raise Refusal("The description may have at most %(limit)s characters.", limit=MAX_LENGTH)
    reader = _Reader(text, text)
    reader.check_brackets()
    if re.search(r",(?<=[0-9.],)[0-9]", text):
        reader = _Reader(_with_decimal_points(text), text)
    return reader.whole()


class _Reader:
    """Recursive descent, which is many times faster here than a parser generator."""

    def __init__(self, text: str, typed: str) -> None:
        pieces = _TOKEN.split(text)  # spaces and tokens in turn
        self.tokens = [*pieces[1::2], _END, _END]
        self.starts = list(accumulate(map(len, pieces)))[::2]
        self.typed = typed
        self.nodes = 0

    def check_brackets(self) -> None:
        opened: list[int] = []
        for token, start in zip(self.tokens, self.starts, strict=False):
            if token == "(":
                opened.append(start)
                if len(opened) > MAX_DEPTH:
                    raise Refusal("Brackets may be nested at most %(limit)s deep.", limit=MAX_DEPTH)
            elif token == ")":
                if not opened:
                    raise Refusal("The bracket “)” at character %(place)s closes nothing.", place=start + 1)
                opened.pop()
        if opened:
            raise Refusal("The bracket “(” at character %(place)s is never closed.", place=opened[-1] + 1)

    def whole(self) -> Node:
        tree, at = self._unit(0)
        if self.tokens[at] != _END:
            raise self._unexpected(at)
        if self.nodes > MAX_NODES:
            raise Refusal(
                "A system may have at most %(limit)s laws and blocks. Write equal units as 3*A.", limit=MAX_NODES
            )
        return tree

    def _unit(self, at: int) -> tuple[Node, int]:
        """The unit that begins at this token, and the token after it."""
        tokens, prefixes = self.tokens, []
        while True:
            token, after = tokens[at], tokens[at + 1]
            name = _is_name(token)
            number = not name and bool(is_number(token))
            if not (name or number or len(token) > 1):  # any other long token is a label in quotes
                raise self._unexpected(at)
            word = token, self.starts[at]
            if not (after in _TIMES if number else after == ":"):
                break
            prefixes.append(word)
            at += 2
        if not (name or number):
            raise self._unexpected(at + 1)
        self.nodes += 1
        node = Node(prefixes, word, number, [], [])
        return node, self._arguments(node, at + 2) if name and after == "(" else at + 1

    def _arguments(self, node: Node, at: int) -> int:
        tokens = self.tokens
        while (token := tokens[at]) != ")":
            if tokens[at + 1] == "=" and _is_name(token):
                if not is_number(tokens[at + 2]):
                    raise self._unexpected(at + 2)
                node.parameters.append((token.lower(), (tokens[at + 2], self.starts[at + 2])))
                at += 3
            else:
                unit, at = self._unit(at)
                node.units.append(unit)
            if tokens[at] in _COMMAS:
                at += 1
            elif tokens[at] != ")":
                raise self._unexpected(at)
        return at + 1

    def _unexpected(self, at: int) -> Refusal:
        token, start = self.tokens[at], self.starts[at]
        if token == _END:
            return Refusal("The description ends too early: a unit is missing at its end.")
        typed = self.typed[start : start + min(len(token), MAX_LABEL)]
        return Refusal(
            "“%(text)s” is not expected at character %(place)s. Check the commas, brackets and quotes near it.",
            text="".join(c if c.isprintable() else "�" for c in typed),
            place=start + 1,
        )


def _with_decimal_points(text: str) -> str:
    """Turns decimal commas into points. Every character keeps its place."""
    depth = 0
    runs: list[tuple[re.Match[str], str, str]] = []
    for found in _LANDMARK.finditer(text):
        if found[0] in ("(", ")"):
            depth += 1 if found[0] == "(" else -1
        elif found["run"] and "," in found[0]:
            before, after = text[: found.start()].rstrip()[-60:].lower(), text[found.end() :].lstrip()[:1]
            if not depth or before.rstrip("-+−–").rstrip().endswith("="):
                number = found[0] if "." in found[0] else found[0].replace(",", ".", 1)
                runs.append((found, number, number))
            else:
                first_is_k, last_is_count = bool(re.search(r"k_of_n\s*\($", before)), after in _TIMES
                runs.append((found, *_readings(found[0].split(","), first_is_k, last_is_count)))
    # “0,1” is one number or two. The typist's habit elsewhere in the text decides.
    uses_commas = ";" in text or any(plain != found[0] for found, plain, _ in runs)
    uses_points = bool(re.search(r"\.[0-9]", text))
    letters = list(text)
    for found, plain, decimal in runs:
        if plain != decimal and uses_commas == uses_points:
            raise Refusal(
                "“%(text)s” at character %(place)s can be read in two ways. "
                "Use a decimal point, or put a space after a comma that separates units.",
                text=found[0][:MAX_LABEL],
                place=found.start() + 1,
            )
        letters[found.start() : found.end()] = decimal if uses_commas else plain
    return "".join(letters)


def _readings(pieces: list[str], first_is_k: bool, last_is_count: bool) -> tuple[str, str]:
    """The valid readings of comma-joined digits inside a block with the fewest and with the most decimal commas."""

    def valid(start: int, stop: int) -> bool:
        number = ".".join(pieces[start:stop]).translate(PLAIN_NUMBER)
        if stop > len(pieces) or not re.fullmatch(r"([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?", number, re.I):
            return False
        if (first_is_k and start == 0) or (last_is_count and stop == len(pieces)):
            return stop - start == 1
        # Nobody writes one as “01”, so “0,01” is a single number.
        return float(number) <= 1 and not re.match(r"0[0-9]", number)

    def reading(lengths: tuple[int, int]) -> str:
        steps = {len(pieces): 0}
        for start in reversed(range(len(pieces))):
            if step := next((n for n in lengths if start + n in steps and valid(start, start + n)), 0):
                steps[start] = step
        if 0 not in steps:
            return ",".join(pieces)
        numbers, start = [], 0
        while step := steps[start]:
            numbers.append(".".join(pieces[start : start + step]))
            start += step
        return ",".join(numbers)

    return reading((1, 2)), reading((2, 1))
