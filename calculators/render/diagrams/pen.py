"""The diagrams' one look. Only plain shapes and attributes, so that the same SVG serves the page and print."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import drawsvg

from calculators.render.diagrams.text import SMALL_SIZE, Label

INK = "#1f2937"
FILL = "#f1f5fb"
ACCENT = "#2456a6"
FAINT = "#94a3b8"
FONT = "system-ui, 'DejaVu Sans', sans-serif"
WIRE = 1.5

Point = tuple[float, float]


class Pen:
    def __init__(self, width: float, height: float) -> None:
        self.drawing = drawsvg.Drawing(math.ceil(width), math.ceil(height), font_family=FONT)
        self._layer = self.drawing

    @contextmanager
    def group(self, **attributes: str) -> Iterator[None]:
        """Gathers what is drawn meanwhile."""
        outer, self._layer = self._layer, drawsvg.Group(**attributes)
        outer.append(self._layer)
        yield
        self._layer = outer

    def hit_area(self, x: float, y: float, width: float, height: float) -> None:
        bounds = _flat(((x, y), (width, height)))
        self._layer.append(drawsvg.Rectangle(*bounds, rx=6, fill="none", pointer_events="all", class_="hit"))

    def line(self, *points: Point, colour: str = INK, width: float = WIRE, dashed: bool = False) -> None:
        path = drawsvg.Lines(*_flat(points), fill="none", stroke=colour, stroke_width=width, stroke_linejoin="round")
        path.args.update({"stroke-dasharray": "4 3"} if dashed else {"stroke-linecap": "round"})
        self._layer.append(path)

    def box(self, x: float, y: float, width: float, height: float, fill: str = FILL) -> None:
        bounds = _flat(((x, y), (width, height)))
        self._layer.append(drawsvg.Rectangle(*bounds, rx=3, fill=fill, stroke=INK, stroke_width=WIRE))

    def shape(self, x: float, y: float, outline: str) -> None:
        """`outline` is an SVG path in relative steps from (x, y)."""
        path = f"M{x:.1f},{y:.1f} {outline}"
        self._layer.append(drawsvg.Path(path, fill=FILL, stroke=INK, stroke_width=WIRE, stroke_linejoin="round"))

    def frame(self, x: float, y: float, width: float, height: float, colour: str = FAINT) -> None:
        bounds = _flat(((x, y), (width, height)))
        self._layer.append(drawsvg.Rectangle(*bounds, rx=8, fill="none", stroke=colour, stroke_dasharray="5 4"))

    def circle(self, x: float, y: float, radius: float, colour: str = INK, fill: str = "none") -> None:
        self._layer.append(
            drawsvg.Circle(*_flat(((x, y),)), round(radius, 1), fill=fill, stroke=colour, stroke_width=WIRE)
        )

    def dot(self, x: float, y: float, radius: float = 2.75, colour: str = INK) -> None:
        self._layer.append(drawsvg.Circle(*_flat(((x, y),)), radius, fill=colour))

    def arrowhead(self, x: float, y: float, direction: Point, colour: str = INK, length: float = 9) -> None:
        """Its tip is at (x, y); `direction` is a unit vector."""
        dx, dy = direction[0] * length, direction[1] * length
        corners = ((x, y), (x - dx - 0.4 * dy, y - dy + 0.4 * dx), (x - dx + 0.4 * dy, y - dy - 0.4 * dx))
        self._layer.append(drawsvg.Lines(*_flat(corners), close=True, fill=colour))

    def write(self, label: Label, x: float, y: float, anchor: str = "middle", colour: str = INK) -> None:
        """Writes the label with its vertical middle at y."""
        top = y - label.height / 2
        for line in label.lines:
            baseline = _flat(((x, top + 0.97 * line.size),))
            text = drawsvg.Text(line.text, line.size, *baseline, text_anchor=anchor, fill=colour)
            if line.subscript:
                text.append(drawsvg.TSpan(line.subscript, dy=4, font_size=SMALL_SIZE))
            self._layer.append(text)
            top += line.height


def _flat(points: tuple[Point, ...]) -> list[float]:
    return [round(coordinate, 1) for point in points for coordinate in point]
