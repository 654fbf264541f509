"""Questions in Moodle's GIFT format: single choice, missing word, and true or false."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from django.utils.translation import gettext as _

from authoring.exchange.markup import from_moodle
from authoring.exchange.questions import Imported, PlainQuestion, read_blocks
from calculators.core.refusal import Refusal

# While a question is cut up, each escaped sign is held as a noncharacter, which no text has.
HELD = {sign: chr(0xFDD0 + index) for index, sign in enumerate("\\:#={}~n")}
RELEASED = str.maketrans({held: " " if sign == "n" else sign for sign, held in HELD.items()})
ESCAPE = re.compile(r"\\([\\:#={}~]|n(?!(?:u|e|eq|ot|abla)\b))")  # \nu and \neq are TeX, not line breaks
PARTS = re.compile(r"([^{}]*)\{([^{}]*)\}([^{}]*)")
MARKUP = re.compile(r"\s*\[(html|moodle|plain|markdown)]")
OPTION = re.compile(r"([=~])\s*(?:%(-?\d+(?:[.,]\d*)?)%)?([^=~#]*)#?([^=~]*)")
TRUTH = {"T": True, "TRUE": True, "F": False, "FALSE": False}


def read_gift(text: str) -> Imported:
    return read_blocks(_blocks(text), _question)


def _blocks(text: str) -> Iterator[tuple[int, Sequence[str]]]:
    lines = enumerate(map(str.strip, text.splitlines()), 1)
    kept = ((number, line) for number, line in lines if not line.startswith(("//", "$CATEGORY:")))
    for has_text, group in groupby(kept, key=lambda numbered: bool(numbered[1])):
        if has_text:
            numbers, texts = zip(*group, strict=True)
            yield numbers[0], texts


def _question(lines: Sequence[str]) -> PlainQuestion:
    block = ESCAPE.sub(lambda match: HELD[match[1]], " ".join(lines))
    title, body = named.groups() if (named := re.fullmatch("::(.*?)::(.*)", block)) else ("", block)
    if not re.search("[{}]", body):
        raise Refusal("This text has no options.")
    parts = PARTS.fullmatch(body)
    if not parts:
        raise Refusal(
            "A question needs one pair of braces, and a blank line after it. Put a backslash before other braces."
        )
    before, answers, after = parts.groups()
    markup = marked[1] if (marked := MARKUP.match(before)) else "moodle"
    answers, _separator, general = answers.strip().partition("####")
    text = _text(f"{before}_____{after}" if after.strip() else before, markup) or _text(title, "plain")
    right, wrong, remarks = _options(answers.strip(), markup)
    return PlainQuestion(text, right, tuple(wrong), " ".join(filter(None, [_text(general, markup), *remarks])))


def _options(answers: str, markup: str) -> tuple[str, list[str], list[str]]:
    """The right option, the wrong ones, and the feedback on each."""
    verdict, *feedback = answers.split("#")
    if "~" not in answers and (is_true := TRUTH.get(verdict.strip().upper())) is not None:
        right, other = (_("True"), _("False")) if is_true else (_("False"), _("True"))
        remarks = [_remark(option, _text(said, markup)) for option, said in zip((other, right), feedback, strict=False)]
        return right, [other], remarks
    _refuse_other_kinds(answers)
    by_credit: dict[float, list[str]] = {0: [], 100: []}
    remarks = []
    for sign, percent, option, said in OPTION.findall(answers if answers[0] in "=~" else f"~{answers}"):
        credit = max(0, float(percent.replace(",", "."))) if percent else 100 * (sign == "=")
        by_credit.setdefault(credit, []).append(text := _text(option, markup))
        remarks.append(_remark(text, _text(said, markup)))
    if len(by_credit) > 2:
        raise Refusal("An option cannot earn part of the marks.")
    if len(by_credit[100]) != 1:
        raise Refusal("Exactly one option must be marked with =. Put a backslash before = or ~ inside an option.")
    return by_credit[100][0], by_credit[0], remarks


def _refuse_other_kinds(answers: str) -> None:
    if not answers:
        raise Refusal("A quiz cannot hold an essay question.")
    if answers.startswith("#"):
        raise Refusal("A quiz cannot hold a numerical question.")
    if re.match(r"\d*:[A-Z_]+:", answers):
        raise Refusal("A quiz cannot hold a cloze question.")
    if "~" not in answers and "->" in answers:
        raise Refusal("A quiz cannot hold a matching question.")
    if "~" not in answers:
        raise Refusal("A quiz cannot hold a short-answer question.")


def _remark(option: str, feedback: str) -> str:
    return f"({option}: {feedback})" if feedback else ""


def _text(text: str, markup: str) -> str:
    if marked := MARKUP.match(text):
        text, markup = text[marked.end() :], marked[1]
    return from_moodle(text.translate(RELEASED), markup)
