"""Lists of observed lives, and the tables that they come in."""

import re
from typing import Any, ClassVar, NamedTuple

from django.utils.translation import gettext_lazy as _

from calculators import uploads, workbooks
from calculators.core.refusal import Refusal
from calculators.inputs.numeric import Number, Numbers
from calculators.quantities import TIME
from calculators.wording import Text

MOST_LIVES = 10_000  # of each kind
MOST_SHOWN = 60

FAILED = re.compile(r"f|fail\w*|отказ\w*|відмов\w*", re.IGNORECASE)
SURVIVED = re.compile(r"[sc+]|(?:cens|susp|surviv|work|цензур|приостан|призупин|работает|працює)\w*", re.IGNORECASE)
CENSORING = re.compile(r"cens|susp|surviv|цензур|приостан|призупин|без (?:отказ|відмов)", re.IGNORECASE)
FLAGS = dict.fromkeys(["1", "true", "yes", "да", "так", "истина", "істина"], True)
FLAGS |= dict.fromkeys(["0", "false", "no", "нет", "ні", "ложь", "хибність"], False)
LIFE = Number(TIME, zero=True)


class Lives(Numbers):
    def __init__(self, item: Number) -> None:
        super().__init__(item, MOST_LIVES)

    def shown(self, value: Any) -> Any:
        return value if len(value) <= MOST_SHOWN else [*value[:MOST_SHOWN], f"… ({len(value)})"]


class LivesWithUpload(Lives):
    """The field `failures`, whose upload fills the field `censored` too."""

    widget: ClassVar[str] = "lives"


class LifeTable(NamedTuple):
    failures: list[float]
    censored: list[float]
    layout: Text  # how it was understood, for the user to check


def read_lives(source: bytes | str) -> LifeTable:
    """One column; a column of failures and one of censored lives; or times and their statuses."""
    rows = [(line, row) for line, row in enumerate(_rows(source), start=1) if any(row)]
    has_heading = bool(rows) and not any(re.match(r"[-+.,]?\d", cell) for cell in rows[0][1])
    heading = rows.pop(0)[1] if has_heading else None
    if not rows:
        raise Refusal("There are no lives in this table.")
    columns = [
        _Column(heading[index] if heading else "", [(line, row[index]) for line, row in rows])
        for index in range(len(rows[0][1]))
        if any(row[index] for _line, row in rows)
    ]
    if _starts_with_row_numbers(columns):
        del columns[0]
    table = _understood(columns)
    if max(len(table.failures), len(table.censored)) > MOST_LIVES:
        raise Refusal("At most %(most)s failures and as many censored lives.", most=MOST_LIVES)
    return table


def _rows(source: bytes | str) -> list[list[str]]:
    """Tells a column with decimal commas from two columns parted by commas."""
    if isinstance(source, bytes) and source.startswith(workbooks.SIGNATURES):
        return uploads.read_rows(source)
    text = uploads.read_text(source)
    first, *others = lines = [line.strip() for line in text.split("\n") if line.strip()] or [""]
    numbers = lines if first[:1].isdigit() else others
    if all(re.fullmatch(r"\d+(,\d+)?\+?", line) for line in numbers):
        statuses = all(line.endswith((",0", ",1")) for line in numbers)
        if any("," not in line for line in numbers) or not re.search("," if statuses else r",\S", first):
            return uploads.read_rows(text.replace("\n", "\t\n"))
        if numbers is lines and not statuses:
            raise Refusal("The commas may be decimal marks, or may part two columns. Add a line of headings.")
    return uploads.read_rows(text)


class _Column(NamedTuple):
    heading: str
    cells: list[tuple[int, str]]  # with their lines

    @property
    def numbers_the_rows(self) -> bool:
        return len(self.cells) > 2 and all(cell == str(n) for n, (_line, cell) in enumerate(self.cells, start=1))

    @property
    def of_censoring(self) -> bool:
        return bool(CENSORING.search(self.heading))

    @property
    def of_statuses(self) -> bool:
        """By the majority, so that a mistyped status is reported and not taken for a life."""
        filled = [cell for _line, cell in self.cells if cell]
        return 2 * sum(self.failed(cell) is not None for cell in filled) > len(filled)

    def failed(self, status: str) -> bool | None:
        if status.lower() in FLAGS:
            return FLAGS[status.lower()] != self.of_censoring
        return True if FAILED.fullmatch(status) else False if SURVIVED.fullmatch(status) else None

    def lives(self) -> list[float]:
        return [_life(line, cell) for line, cell in self.cells if cell]


def _starts_with_row_numbers(columns: list[_Column]) -> bool:
    """Lives too may run 1, 2, 3: beside nothing but their statuses, or under a heading that says so."""
    first, *others = columns
    are_lives = len(others) == 1 and (others[0].of_statuses or first.of_censoring or FAILED.match(first.heading))
    return bool(others) and first.numbers_the_rows and not are_lives


def _understood(columns: list[_Column]) -> LifeTable:
    if len(columns) > 2:
        raise Refusal("Keep one or two columns: failures and censored lives, or times and statuses.")
    if len(columns) == 1:
        [only] = columns
        marked = [
            (_life(line, cell.removesuffix("+")), not (cell.endswith("+") or only.of_censoring))
            for line, cell in only.cells
        ]
        return _parted(marked, _("Read as one column, where “+” marks a censored life."))
    first, second = columns
    if second.of_statuses:
        return _by_status(first, second)
    if first.of_statuses:
        return _by_status(second, first)
    if first.of_censoring:
        first, second = second, first
    return LifeTable(first.lives(), second.lives(), _("Read as a column of failures and a column of censored lives."))


def _by_status(times: _Column, statuses: _Column) -> LifeTable:
    marked = []
    for (line, time), (_line, status) in zip(times.cells, statuses.cells, strict=True):
        failed = statuses.failed(status)
        if failed is None:
            raise Refusal("Line %(line)s: a status is 1 or 0, or F for a failure and S for a censored life.", line=line)
        marked.append((_life(line, time), failed))
    if statuses.of_censoring:
        return _parted(marked, _("Read as times and statuses, where 1 marks a censored life."))
    return _parted(marked, _("Read as times and statuses, where 1 marks a failure."))


def _parted(marked: list[tuple[float, bool]], layout: Text) -> LifeTable:
    return LifeTable([t for t, failed in marked if failed], [t for t, failed in marked if not failed], layout)


def _life(line: int, cell: str) -> float:
    try:
        return LIFE.clean(cell)
    except Refusal as cause:
        raise Refusal("Line %(line)s: %(cause)s", line=line, cause=cause) from cause
