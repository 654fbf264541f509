import re
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, ClassVar

from django.http import QueryDict

from calculators.core.refusal import Refusal
from calculators.inputs.base import Input, is_blank
from calculators.inputs.records import Field, InvalidInput, clean_record, fields_of


@dataclass(frozen=True, eq=False, kw_only=True)
class Rows(Input):
    """A table whose columns are the fields of the dataclass `row`.

    A row is an object or a list in column order. As one text, `;` or a line break ends a row and `:` or a tab a cell.
    """

    row: type
    most: int = 100

    widget: ClassVar[str] = "rows"

    @property
    def columns(self) -> tuple[Field, ...]:
        return fields_of(self.row)

    def clean(self, raw: Any) -> list[Any]:
        rows = self._as_objects(raw)
        filled = [(number, row) for number, row in enumerate(rows, start=1) if not all(map(is_blank, row.values()))]
        if not 0 < len(filled) <= self.most:
            raise Refusal("Give from 1 to %(most)s rows; there are %(count)s.", most=self.most, count=len(filled))
        return [self._clean_row(number, row) for number, row in filled]

    def _as_objects(self, raw: Any) -> list[dict[str, Any]]:
        if isinstance(raw, str):
            raw = [re.split(r"[:\t]", line) for line in re.split(r"[;\r\n]", raw) if line.strip()]
        names = [column.name for column in self.columns]
        if not isinstance(raw, list) or not all(
            isinstance(row, dict) or (isinstance(row, list) and len(row) <= len(names)) for row in raw
        ):
            raise Refusal("Must be a list of rows, each with: %(names)s.", names=", ".join(names))
        return [row if isinstance(row, dict) else dict(zip(names, row, strict=False)) for row in raw]

    def _clean_row(self, number: int, row: dict[str, Any]) -> Any:
        try:
            return clean_record(self.row, row)
        except InvalidInput as invalid:
            name, cause = next(iter(invalid.faults.items()))
            label = next((column.input.quantity.label for column in self.columns if column.name == name), name)
            raise Refusal("Row %(row)s, “%(column)s”: %(cause)s", row=number, column=label, cause=cause) from invalid

    def from_form(self, data: QueryDict, name: str) -> list[list[str]]:
        columns = [data.getlist(f"{name}.{column.name}") for column in self.columns]
        return [list(row) for row in zip_longest(*columns, fillvalue="")]

    def to_form(self, raw: Any) -> list[list[str]]:
        rows = self._as_objects(raw or [{}])
        return [[column.to_form(row.get(column.name)) for column in self.columns] for row in rows]


class OptionalRows(Rows):
    """A form always sends at least one row. If all are empty, the table was not given."""

    def from_form(self, data: QueryDict, name: str) -> list[list[str]]:
        rows = super().from_form(data, name)
        return [] if all(is_blank(cell) for row in rows for cell in row) else rows
