"""How much of a page some blocks take, roughly. Having typst measure them would double its work."""

import math
from collections.abc import Sequence

from calculators.render.paper import page
from calculators.render.paper.nodes import Node

LINE = 1.3 * page.FONT_SIZE
ROW = 0.65 * page.TABLE_FONT_SIZE + 2 * page.CELL_PADDING
GAP = 0.5 * page.FONT_SIZE
WORDS_AND_SPACES_IN_LINE = 26


def fit_a_page(blocks: Sequence[Node]) -> bool:
    return sum(map(_height, blocks)) <= page.TEXT_HEIGHT


def _height(block: Node) -> float:
    match block["t"], block["c"]:
        case "Div", [_, inner]:
            return sum(map(_height, inner))
        case "Table", [_, _, _, _, [[_, _, _, rows]], _]:
            return (1 + len(rows)) * ROW + 3 * GAP
        case "Para", [{"t": "Image", "c": [[_, _, size], _, _]}]:
            return float(dict(size)["height"].removesuffix("pt")) + 2 * GAP
        case "Para", content:
            return math.ceil(len(content) / WORDS_AND_SPACES_IN_LINE) * LINE + GAP
    return 2 * LINE  # a heading
