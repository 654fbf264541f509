"""Labels: lines of text with subscripts, and their size, estimated without a font file."""

import re
import unicodedata
from dataclasses import dataclass

MAIN_SIZE = 15
SMALL_SIZE = 12
LEADING = 1.25
MAX_CHARACTERS = 40
MAX_LINES = 3
SUBSCRIPTED = re.compile(r"(.*[^\s_])_([^\s_]+)")

# Widths in em, rounded up from DejaVu Sans, the widest of the fonts that a reader is likely to get.
WIDTHS = {
    **dict.fromkeys(" .,:;'|·ijlIJіїІЇ", 0.33),
    **dict.fromkeys("!()[]-/frt⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉", 0.42),
    **dict.fromkeys("сзгткухяэєckszvxy⁻", 0.6),
    **dict.fromkeys("wM+=×<>&#~^мыъюфдМФЫЪω", 0.87),
    **dict.fromkeys("mW%@жшщ", 1.0),
}


@dataclass(frozen=True)
class Line:
    text: str
    size: int = MAIN_SIZE
    subscript: str = ""

    @property
    def width(self) -> float:
        return sum(map(_em, self.text)) * self.size + sum(map(_em, self.subscript)) * SMALL_SIZE

    @property
    def height(self) -> float:
        return self.size * LEADING + (3 if self.subscript else 0)


@dataclass(frozen=True)
class Label:
    lines: tuple[Line, ...] = ()

    @property
    def width(self) -> float:
        return max((line.width for line in self.lines), default=0)

    @property
    def height(self) -> float:
        return sum(line.height for line in self.lines)


def label(text: str, size: int = MAIN_SIZE) -> Label:
    """A trailing `_x` on a line is a subscript, and lines after the first are smaller."""
    lines = text.strip().splitlines()[:MAX_LINES]
    return Label(tuple(_line(line, SMALL_SIZE if number else size) for number, line in enumerate(lines)))


def _line(text: str, size: int) -> Line:
    # Control characters would make the SVG ill-formed.
    text = "".join(filter(str.isprintable, " ".join(text.split())))
    if len(text) > MAX_CHARACTERS:
        return Line(text[: MAX_CHARACTERS - 1] + "…", size)
    if subscripted := SUBSCRIPTED.fullmatch(text):
        return Line(subscripted[1], size, subscripted[2])
    return Line(text, size)


def _em(character: str) -> float:
    if character in WIDTHS:
        return WIDTHS[character]
    if character in "ЖШЩЮ" or unicodedata.category(character) not in {"Lu", "Ll", "Nd"}:
        return 1.1
    return 0.79 if character.isupper() else 0.66
