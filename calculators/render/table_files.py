"""A table for a spreadsheet. The page carries it, so that a download holds exactly what its reader was shown."""

import math
import re
import unicodedata
from typing import Any

from django.core.signing import Signer

from calculators.quantities import Quantity
from calculators.sheet import Table
from calculators.wording import Prose, as_text

SALT = "table file"
TEX_PIECE = re.compile(r"\\text\{((?:\\.|[^{}\\]|\{\})*)\}|\\([A-Za-z]+)|\\(.)")
TEX_SIGNS = {"cdot": "·", "times": "×", "infty": "∞", "le": "≤", "ge": "≥", "approx": "≈", "ldots": "…", "sum": "Σ"}
TEX_DECORATIONS = ("bar", "hat", "tilde", "overline", "mathrm", "left", "right")


def packed(table: Table) -> str:
    rows = [[_heading(column) for column in table.columns], *([_cell(cell) for cell in row] for row in table.rows)]
    return Signer(salt=SALT).sign_object([plain(table.title), rows], compress=True)


def unpacked(text: str) -> tuple[str, list[list[Any]]]:
    """The title, and the rows with the headings first. Raises BadSignature."""
    title, rows = Signer(salt=SALT).unsign_object(text)
    return title, rows


def plain(content: object) -> str:
    """With formulas as near as a line of text can give them."""
    if not isinstance(content, Prose):
        return as_text(content)
    return "".join(_without_tex(run.text) if run.is_formula else run.text for run in content.runs())


def _heading(column: object) -> str:
    if not isinstance(column, Quantity):
        return plain(column)
    name = f"{column.label} {_without_tex(str(column.symbol))}".strip()  # columns may differ only in their symbols
    return f"{name}, {column.unit}" if column.unit else name


def _cell(value: object) -> object:
    return value if value is None or (isinstance(value, int | float) and math.isfinite(value)) else plain(value)


def _without_tex(source: str) -> str:
    def piece(match: re.Match[str]) -> str:
        text, command, sign = match.groups()
        if command:
            return _sign(command)
        return re.sub(r"\\(\W)", r"\1", text) if text is not None else " " if sign in ",;: " else sign

    return re.sub(r"\{(\w+)\}", r"\1", TEX_PIECE.sub(piece, source))


def _sign(command: str) -> str:
    if command in TEX_DECORATIONS:
        return ""
    letter = command.removeprefix("var").upper().replace("LAMBDA", "LAMDA")  # as Unicode spells it
    try:
        return unicodedata.lookup(f"GREEK {'CAPITAL' if command[0].isupper() else 'SMALL'} LETTER {letter}")
    except KeyError:
        return TEX_SIGNS.get(command, command)
