"""Reads a typed or pasted list of students, one a line."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from accounts.models import MAX_NAME
from accounts.spelling import folded
from assignments.models import MAX_CODE
from assignments.problems.codes import last_two_digits
from calculators.core.refusal import Refusal
from calculators.wording import explain

MAX_LINES = 1000
DIGIT = re.compile("[0-9]")


@dataclass(frozen=True)
class Entry:
    name: str
    code: str


def read_list(text: str, taken_codes: Iterable[str] = ()) -> list[Entry]:
    """Every student in `text`, or a ValidationError that names each bad line."""
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip().strip(",;\t ")]
    if not 0 < len(lines) <= MAX_LINES:
        raise ValidationError(_("Give from 1 to %(limit)s students, one a line.") % {"limit": MAX_LINES})
    taken = set(map(folded, taken_codes))
    first_lines: dict[str, int] = {}
    entries, faults = [], []
    for number, line in lines:
        try:
            entry = _read_line(line)
            if folded(entry.code) in taken:
                raise Refusal("The code %(code)s already belongs to a student of this group.", code=entry.code)
            if (first := first_lines.setdefault(folded(entry.code), number)) != number:
                raise Refusal("The code %(code)s is also on line %(line)s.", code=entry.code, line=first)
            entries.append(entry)
        except Refusal as refusal:
            faults.append(_("Line %(line)s: %(fault)s") % {"line": number, "fault": explain(refusal)})
    if faults:
        raise ValidationError(faults)
    return entries


def _read_line(line: str) -> Entry:
    pieces = re.split("[\t;,]", line)
    cells = [cell for piece in pieces if (cell := " ".join(piece.strip().strip('"').split()))]
    if len(cells) == 1:
        cells = cells[0].split()
    if len(cells) < 2:
        raise Refusal("Give both a name and a student code.")
    code = cells.pop(_place_of_code(cells))
    name = " ".join(cells)
    if not any(map(str.isalpha, name)):
        raise Refusal("Give both a name and a student code.")
    if len(name) > MAX_NAME or len(code) > MAX_CODE:
        raise Refusal("A name has at most %(name)s characters, and a code %(code)s.", name=MAX_NAME, code=MAX_CODE)
    last_two_digits(code)
    return Entry(name, code)


def _place_of_code(cells: list[str]) -> int:
    places = [place for place, cell in enumerate(cells) if DIGIT.search(cell)]
    if len(places) == len(cells) == 2:  # as in "Sample student 1, 047"
        places = [place for place in places if " " not in cells[place]] or places
        places = [place for place in places if cells[place].isdigit()] or places
    if places not in ([0], [len(cells) - 1]):
        raise Refusal("The student code is unclear. It must hold a digit, stand first or last, and be the only number.")
    return places[0]
