"""Fits a table to the page. One that is too wide goes on in further tables, which repeat its first column."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from calculators.quantities import Quantity
from calculators.render.paper import chains, nodes, page
from calculators.render.paper.nodes import Node
from calculators.sheet import Table
from calculators.wording import Run, math

PADDING = 2 * page.CELL_PADDING / page.TABLE_FONT_SIZE + 0.3  # in ems, like every width here
ROOM = page.TEXT_WIDTH / page.TABLE_FONT_SIZE
LETTER = 0.62
WRAPPED_TEXT = 9  # a column of long text gets this much at least


class Column(NamedTuple):
    cells: list[list[Node]]  # the first is the header
    alignment: str
    least: float
    wanted: float


class Content(NamedTuple):
    """A column as its reader will see it."""

    cells: tuple[tuple[Run, ...], ...]  # the first is the header
    has_numbers: bool
    marked: int | None


def contents(table: Table) -> tuple[Content, ...]:
    def content(index: int) -> Content:
        values = [row[index] if index < len(row) else "" for row in table.rows]
        has_numbers = any(isinstance(value, int | float) for value in values)
        return Content((_header(table.columns[index]), *map(nodes.runs, values)), has_numbers, table.marked)

    return tuple(map(content, range(len(table.columns))))


def fitted(columns: Sequence[Content]) -> Iterator[Node]:
    if not columns:
        return
    first, *others = map(_measured, columns)
    shown = [first]
    for column in others:
        if len(shown) > 1 and sum(each.least for each in shown) + column.least > ROOM:
            yield _table(shown)
            shown = [first]
        shown.append(column)
    yield _table(shown)


def _measured(content: Content) -> Column:
    cells = list(map(nodes.of_runs, content.cells))
    widths = [[_width(piece) for piece in cell] for cell in cells]
    wanted = max(map(sum, widths))
    longest_word = max((width for cell in widths for width in cell), default=0)
    longest_value = max(map(sum, widths[1:]), default=0)
    least = min(max(longest_word, min(longest_value, WRAPPED_TEXT)), ROOM / 2 - PADDING)
    if content.marked is not None and 0 <= content.marked < len(cells) - 1:
        cells[content.marked + 1] = nodes.strong(cells[content.marked + 1])
    is_text = longest_value > WRAPPED_TEXT and not content.has_numbers
    return Column(cells, "AlignLeft" if is_text else "AlignCenter", least + PADDING, wanted + PADDING)


def _header(column: Any) -> tuple[Run, ...]:
    if not isinstance(column, Quantity):
        return nodes.runs(column)
    return nodes.runs(math(column.symbol) if column.symbol else column.label, f", {column.unit}" if column.unit else "")


def _width(piece: Node) -> float:
    match piece["t"]:
        case "Str":
            return LETTER * len(piece["c"])
        case "Math":
            return chains.width(piece["c"][1])
    return LETTER / 2


def _table(columns: Sequence[Column]) -> Node:
    """Spare room goes first to the columns that would wrap, and then to all alike."""
    spare = ROOM - sum(column.least for column in columns)
    lacking = sum(column.wanted - column.least for column in columns)
    granted = min(1, spare / lacking) if lacking > 0 else 0
    extra = (spare - granted * lacking) / len(columns)
    widths = [column.least + granted * (column.wanted - column.least) + extra for column in columns]
    rows = list(zip(*(column.cells for column in columns), strict=True))
    return nodes.table(rows, [width / ROOM for width in widths], [column.alignment for column in columns])
