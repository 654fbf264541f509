"""The tree as typst source. Text goes in as string literals, which typst never reads as markup."""

import itertools
import re
import secrets
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from calculators.render.paper import nodes, page, pandoc, typst_maths
from calculators.render.paper.nodes import Node

NEEDS_ESCAPE = re.compile(r'["\\\x00-\x1f\x85\u2028\u2029]')
WIDEST_CAPITAL, WIDEST_SMALL = 1.1, 0.58  # in ems
NARROW = {"heading": 0.8, "title-work": 0.6, "title-people": 0.6}  # share of a line's ems, by the template
SHORT_TABLE = 8  # rows; it is kept on one page
SHORT_CELL = 40  # words and spaces; its row is kept on one page


class Formula(NamedTuple):
    tex: str
    written: str | None  # in typst's notation, if it could be converted


class Source(NamedTuple):
    body: str  # calls the template's functions, and names formulas by their index
    formulas: list[Formula]


def literal(text: str) -> str:
    return '"' + NEEDS_ESCAPE.sub(lambda sign: rf"\u{{{ord(sign[0]):x}}}", text) + '"'


def typst_source(ast: Node) -> Source:
    """Pandoc runs once, and converts each distinct formula once, after the body."""
    marker = _Marker()
    blocks = list(marker.blocks(ast["blocks"]))
    border = f"// {secrets.token_hex(16)}"
    for tex, _ in marker.formulas:
        blocks += [_raw_block(border), nodes.node("Plain", [nodes.node("Math", [nodes.node("InlineMath"), tex])])]
    output = pandoc.convert(ast | {"blocks": blocks, "meta": {}}, "typst", "--wrap=none", "--eol=lf", "--quiet")
    body, *written = output.decode().split(border)
    pairs = zip(marker.formulas, written, strict=True)
    return Source(body, [Formula(typed, typst_maths.checked(text.strip())) for (_, typed), text in pairs])


class _Marker:
    """Turns roles, text, formulas and images into calls of the template. `room` is a width in ems."""

    def __init__(self) -> None:
        self.formulas: dict[tuple[str, str], int] = {}  # by the TeX for pandoc and the TeX as typed

    def blocks(self, blocks: Sequence[Node], room: float = page.TEXT_WIDTH / page.FONT_SIZE) -> Iterator[Node]:
        for block in blocks:
            match block["t"], block.get("c"):
                case "Div", [[_, [role], _], inner]:
                    yield from _within(f"styled({literal(role)})", self.blocks(inner, room * NARROW.get(role, 1)))
                case "Header", [level, attributes, content]:
                    yield nodes.node("Header", [level, attributes, self._inlines(content, room * NARROW["heading"])])
                case "Para" | "Plain", content:
                    yield nodes.node(block["t"], self._inlines(content, room))
                case "Table", _:
                    yield from self._table(block)
                case _:
                    raise ValueError(f"The PDF has no place for {block['t']}")

    def _table(self, table: Node) -> Iterator[Node]:
        _, _, columns, (_, head), [(_, _, _, body)], _ = table["c"]
        shares = [width["c"] for _, width in columns]
        rooms = [max(1, (share * page.TEXT_WIDTH - 2 * page.CELL_PADDING) / page.TABLE_FONT_SIZE) for share in shares]
        rows = [[plain["c"] for *_, (plain,) in cells] for _, cells in head + body]
        has_short_cells = all(len(cell) <= SHORT_CELL for row in rows for cell in row)
        kept = "nothing" if not has_short_cells else "table" if len(rows) <= SHORT_TABLE else "rows"
        marked = [[self._inlines(cell, room) for cell, room in zip(row, rooms, strict=True)] for row in rows]
        return _within(f'data-table("{kept}")', [nodes.table(marked, shares, [side["t"] for side, _ in columns])])

    def _inlines(self, content: Sequence[Node], room: float) -> list[Node]:
        marked = []
        for is_plain, run in itertools.groupby(content, lambda inline: _is_plain(inline, room)):
            if is_plain:
                marked.append(_raw(literal("".join(inline.get("c", " ") for inline in run))))
            else:
                marked += [self._inline(inline, room) for inline in run]
        return marked

    def _inline(self, inline: Node, room: float) -> Node:
        match inline["t"], inline.get("c"):
            case "Str", word:
                return _raw(f"long-word({literal(word)}, {room:.2f}em)")
            case "Math", [kind, tex]:
                index = self.formulas.setdefault((tex, inline.get("typed", tex)), len(self.formulas))
                style = "displayed" if kind["t"] == "DisplayMath" else "in-line"
                return _raw(f"{style}(formulas.at({index}), {room:.2f}em)")
            case "Image", [[_, _, size], description, [name, _]]:
                alt = "".join(word.get("c", " ") for word in description)
                return _raw(f"picture({literal(name)}, {dict(size)['width']}, {literal(alt)})")
            case "Strong", content:
                return nodes.node("Strong", self._inlines(content, room))
            case "LineBreak", _:
                return _raw("linebreak()")
        raise ValueError(f"The PDF has no place for {inline['t']}")


def _is_plain(inline: Node, room: float) -> bool:
    """A space, or a word that is sure to fit."""
    if inline["t"] != "Str":
        return bool(inline["t"] == "Space")
    return sum(WIDEST_CAPITAL if letter.isupper() else WIDEST_SMALL for letter in inline["c"]) <= room


def _raw(code: str) -> Node:
    return nodes.node("RawInline", ["typst", f"#{code}"])


def _raw_block(source: str) -> Node:
    return nodes.node("RawBlock", ["typst", source])


def _within(function: str, blocks: Iterable[Node]) -> Iterator[Node]:
    yield _raw_block(f"#{function}[")
    yield from blocks
    yield _raw_block("]")
