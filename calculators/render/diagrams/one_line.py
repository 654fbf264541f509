"""The one-line diagram of a two-branch power network, drawn downward so that it fits a phone."""

import math
from collections import Counter

import drawsvg
from django.utils.translation import gettext as _

from calculators.core.refusal import Refusal
from calculators.render.diagrams.pen import ACCENT, FILL, Pen
from calculators.render.diagrams.text import label

MAX_ELEMENTS = 12
HEIGHTS = {"S": 22, "Q": 34, "L": 48, "T": 54}
BRANCH_OFFSET = 44
BUSBAR_OVERHANG = 20
LABEL_OFFSET = 22
TITLE_SIZE = 13
TITLE_HEIGHT = 28
SOURCE_RADIUS = 15
LEAD = 10
ARROW = 32
MARGIN = 6


def designations(supply: str, main: str, reserve: str, load: str) -> list[list[str]]:
    """The names of each part's elements, such as "Q_1", numbered per letter from the source to the consumer."""
    seen: Counter[str] = Counter()
    names: list[list[str]] = []
    for part in (supply, main, reserve, load):
        if len(part) > MAX_ELEMENTS or set(part) - set(HEIGHTS):
            raise Refusal(
                "Spell each part of the network with at most %(limit)s letters S, Q, L, T.", limit=MAX_ELEMENTS
            )
        names.append([])
        for letter in part:
            seen[letter] += 1
            names[-1].append(f"{letter}_{seen[letter]}")
    return names


def one_line_diagram(supply: str, main: str, reserve: str, load: str) -> drawsvg.Drawing:
    """Each part is spelled in the letters S (busbar), Q (breaker), L (line) and T (transformer)."""
    above, left, right, below = designations(supply, main, reserve, load)
    # The busbars that adjoin both branches are drawn across them.
    upper_busbar = above.pop() if supply.endswith("S") else ""
    lower_busbar = below.pop(0) if load.startswith("S") else ""
    titles = label(_("main branch"), TITLE_SIZE), label(_("reserve branch"), TITLE_SIZE)
    centre = math.ceil(MARGIN + max(70, *(title.width for title in titles)) + LEAD + BRANCH_OFFSET)
    source_end = MARGIN + 2 * SOURCE_RADIUS
    fork = source_end + _height(above) + 2 * LEAD
    join = fork + TITLE_HEIGHT + max(_height(left), _height(right)) + 3 * LEAD
    load_end = join + _height(below) + 2 * LEAD
    pen = Pen(2 * centre, load_end + ARROW - LEAD + MARGIN)

    _source(pen, centre, MARGIN + SOURCE_RADIUS)
    _chain(pen, above, centre, source_end, fork)
    for names, title, side in ((left, titles[0], -1), (right, titles[1], 1)):
        x = centre + side * BRANCH_OFFSET
        pen.line((x, fork), (x, fork + TITLE_HEIGHT))
        pen.write(title, x + side * LEAD, fork + TITLE_HEIGHT - 4, _anchor(side), ACCENT)
        _chain(pen, names, x, fork + TITLE_HEIGHT, join - LEAD, side)
        pen.line((x, join - LEAD), (x, join))
    _chain(pen, below, centre, join, load_end)
    _junction(pen, upper_busbar, centre, fork)
    _junction(pen, lower_busbar, centre, join)
    _consumer(pen, centre, load_end)
    return pen.drawing


def _height(names: list[str]) -> int:
    return sum(HEIGHTS[name[0]] for name in names)


def _anchor(side: int) -> str:
    return "start" if side > 0 else "end"


def _chain(pen: Pen, names: list[str], x: float, top: float, bottom: float, side: int = 1) -> None:
    """Spreads the elements evenly along a wire, with their names on one side of it."""
    slack = (bottom - top - _height(names)) / (len(names) + 1)
    y = wire_start = top
    for name in names:
        y += slack + HEIGHTS[name[0]] / 2
        reach = _symbol(pen, name[0], x, y)
        pen.line((x, wire_start), (x, y - reach))
        pen.write(label(name), x + side * LABEL_OFFSET, y, _anchor(side))
        wire_start = y + reach
        y += HEIGHTS[name[0]] / 2
    pen.line((x, wire_start), (x, bottom))


def _symbol(pen: Pen, letter: str, x: float, y: float) -> float:
    """Draws an element centred on (x, y), and tells how far from there the wire stops."""
    if letter == "Q":
        pen.box(x - 9, y - 9, 18, 18)
        return 9
    if letter == "T":
        pen.circle(x, y - 8, 12)
        pen.circle(x, y + 8, 12)
        return 20
    if letter == "L":
        for offset in (-6, 0, 6):  # Three strokes: a three-phase line.
            pen.line((x - 7, y + offset + 4), (x + 7, y + offset - 4))
    else:
        pen.line((x - 14, y), (x + 14, y), width=5)
    return 0


def _junction(pen: Pen, busbar: str, x: float, y: float) -> None:
    if busbar:
        reach = BRANCH_OFFSET + BUSBAR_OVERHANG
        pen.line((x - reach, y), (x + reach, y), width=5)
        pen.write(label(busbar), x + reach + LEAD, y, "start")
    else:
        pen.line((x - BRANCH_OFFSET, y), (x + BRANCH_OFFSET, y))
        pen.dot(x, y)


def _source(pen: Pen, x: float, y: float) -> None:
    pen.circle(x, y, SOURCE_RADIUS, fill=FILL)
    pen.line(*((x + step, y - 4 * math.sin(math.pi * step / 8)) for step in range(-8, 9)))
    pen.write(label(_("source"), TITLE_SIZE), x + LABEL_OFFSET, y, "start", ACCENT)


def _consumer(pen: Pen, x: float, y: float) -> None:
    tip = y + ARROW - LEAD
    pen.line((x, y), (x, tip - LEAD))
    pen.arrowhead(x, tip, (0, 1), length=14)
    pen.write(label(_("consumer"), TITLE_SIZE), x + LABEL_OFFSET, tip - 8, "start", ACCENT)
