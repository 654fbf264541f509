"""Plots and diagrams as images, in the active language and with no system font."""

import io
import os
import threading
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Literal, NamedTuple

import typst
from django.conf import settings

from calculators.render.diagrams.pen import FONT
from calculators.sheet import Diagram, Plot

ImageFormat = Literal["svg", "png"]

FAMILY = "DejaVu Sans"
POINTS_IN_PIXEL = 0.75
DOTS_IN_INCH = 200
LONGEST_SIDE = 4000  # in dots; a huge diagram is shrunk to fit its page anyway
# Figures share matplotlib's font objects and settings.
_matplotlib_lock = threading.Lock()


class Image(NamedTuple):
    bytes: bytes
    width: float  # in points
    height: float


def font_folder() -> Path:
    """Holds the font that a diagram's SVG names. It comes with matplotlib, which is slow to import."""
    spec = find_spec("matplotlib")
    assert spec and spec.origin
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"


@cache
def typst_fonts() -> typst.Fonts:
    """Found once, since looking through the files takes longer than drawing a diagram."""
    return typst.Fonts(include_system_fonts=False, font_paths=[str(font_folder())])


def plot_image(plot: Plot, image_format: ImageFormat) -> Image:
    """The title is left to the caption. In an SVG the letters are outlines."""
    stream = io.BytesIO()
    with _matplotlib_lock:
        os.environ["MPLCONFIGDIR"] = str(settings.DATA_DIR / "matplotlib")  # read on import
        from calculators.render.paper import plotting

        width, height = plotting.save(plot, stream, image_format, DOTS_IN_INCH)
    return Image(stream.getvalue(), width, height)


def diagram_image(diagram: Diagram, image_format: ImageFormat) -> Image:
    drawing = diagram.drawing
    width, height = drawing.width * POINTS_IN_PIXEL, drawing.height * POINTS_IN_PIXEL
    svg = drawing.as_svg().replace(FONT, f"'{FAMILY}', sans-serif", 1).encode()
    return Image(svg if image_format == "svg" else _rasterised(svg, width, height), width, height)


@lru_cache(maxsize=32)  # a group's sheets repeat their diagrams
def _rasterised(svg: bytes, width: float, height: float) -> bytes:
    source = f"""#set page(width: {width}pt, height: {height}pt, margin: 0pt)
        #image(bytes(sys.inputs.svg), format: "svg", width: 100%, height: 100%)"""
    png = typst.compile(
        source.encode(),
        format="png",
        ppi=min(DOTS_IN_INCH, 72 * LONGEST_SIDE / max(width, height)),
        sys_inputs={"svg": svg.decode()},
        font_paths=typst_fonts(),
        ignore_system_fonts=True,
    )
    assert isinstance(png, bytes)
    return png
