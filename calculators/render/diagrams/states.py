"""A state diagram. States stand in a column to fit a phone. Arrows go down on the right, and up on the left."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import drawsvg

from calculators.render.diagrams.pen import ACCENT, INK, Pen, look
from calculators.render.diagrams.text import SMALL_SIZE, Label, label
from calculators.render.diagrams.timing import FAILURE

DOWN_FILL = "#fdf0e6"
MARGIN = 6
GAP = 40  # between states; only here are rates written, so no arrow crosses them
PORT = 11
PAD = 6
APART = 14  # of the two arrows between neighbours, from the middle

Arrow = tuple[int, int]


class State(NamedTuple):
    caption: str
    up: bool


def state_diagram(states: Sequence[State], arrows: Mapping[Arrow, str]) -> drawsvg.Drawing:
    """A down state has a dashed outline."""
    captions = [label(state.caption) for state in states]
    rates = {arrow: label(text, SMALL_SIZE) for arrow, text in arrows.items()}
    lanes = _lanes([arrow for arrow in arrows if abs(arrow[0] - arrow[1]) > 1])
    ports = {(state, side): _ports(state, side, lanes) for state in range(len(states)) for side in (-1, 1)}
    lane_width = max((rate.width for rate in rates.values()), default=0) + 2 * PAD
    half = max(APART + lane_width, *(caption.width / 2 + PAD for caption in captions))
    height = max(*(caption.height + 2 * PAD for caption in captions), PORT * (1 + max(map(len, ports.values()))))
    left, right = (
        half
        + max((3 * PAD + (lane + 1) * lane_width for arrow, lane in lanes.items() if _side(arrow) == side), default=0)
        for side in (-1, 1)
    )
    pen = Pen(left + right + 2 * MARGIN, len(states) * (height + GAP) - GAP + 2 * MARGIN)
    middle = MARGIN + left
    centres = [MARGIN + height / 2 + row * (height + GAP) for row in range(len(states))]
    for state, caption, y in zip(states, captions, centres, strict=True):
        _state(pen, caption, (middle - half, y - height / 2, 2 * half, height), up=state.up)
    for arrow, rate in rates.items():
        side = _side(arrow)
        colour = INK if side > 0 else ACCENT
        if arrow in lanes:
            edge = middle + side * half
            x = edge + side * (3 * PAD + lanes[arrow] * lane_width)
            leaves, enters = (centres[state] + ports[state, side][arrow] for state in arrow)
            pen.line((edge, leaves), (x, leaves), (x, enters), (edge + side * PAD, enters), colour=colour)
            pen.arrowhead(edge, enters, (-side, 0), colour)
        else:
            x, tip = middle + side * APART, centres[arrow[1]] - side * height / 2
            pen.line((x, tip - side * GAP), (x, tip - side * PAD), colour=colour)
            pen.arrowhead(x, tip, (0, side), colour)
        y = centres[arrow[0]] + side * (height + GAP) / 2
        pen.write(rate, x + side * PAD, y, "start" if side > 0 else "end", colour)
    return pen.drawing


def _state(pen: Pen, caption: Label, bounds: tuple[float, float, float, float], *, up: bool) -> None:
    x, y, width, height = bounds
    if up:
        pen.box(*bounds)
    else:
        pen.rectangle(*bounds, f'rx="3" {look(DOWN_FILL, FAILURE)} stroke-dasharray="5 3"')
    pen.write(caption, x + width / 2, y + height / 2)


def _side(arrow: Arrow) -> int:
    return 1 if arrow[1] > arrow[0] else -1


def _lanes(arrows: Sequence[Arrow]) -> dict[Arrow, int]:
    """Shorter arrows run nearer to the states, and two share a lane only if they do not overlap."""
    lanes: dict[Arrow, int] = {}
    for arrow in sorted(arrows, key=lambda arrow: abs(arrow[0] - arrow[1])):
        taken = {
            lane
            for other, lane in lanes.items()
            if _side(other) == _side(arrow) and min(other) < max(arrow) and min(arrow) < max(other)
        }
        lanes[arrow] = min(set(range(len(taken) + 1)) - taken)
    return lanes


def _ports(state: int, side: int, lanes: Mapping[Arrow, int]) -> dict[Arrow, float]:
    """How far below a state's middle each arrow meets its side, in an order that keeps them from crossing there."""
    met = [arrow for arrow in lanes if state in arrow and _side(arrow) == side]
    met.sort(key=lambda arrow: (0, lanes[arrow]) if max(arrow) == state else (1, -lanes[arrow]))
    return {arrow: PORT * (place - (len(met) - 1) / 2) for place, arrow in enumerate(met)}
