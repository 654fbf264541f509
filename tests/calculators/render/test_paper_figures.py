import io
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from django.utils import translation
from PIL import Image

from calculators.quantities import DENSITY, TIME
from calculators.registry import calculators
from calculators.render.paper.figures import diagram_image, plot_image
from calculators.sheet import Curve, Plot, Stroke

X = [1, 2, 3]


def plot_of(*curves, **options):
    return Plot("Title", TIME, DENSITY, curves, **options)


@pytest.fixture
def drawn(monkeypatch):
    """The figure as `plot_image` saved it."""
    plot_image(plot_of(), "svg")  # imports matplotlib with its cache in the data folder
    from calculators.render.paper import plotting

    figures, draw = [], plotting.draw
    monkeypatch.setattr(plotting, "draw", lambda plot: figures.append(draw(plot)) or figures[-1])

    def drawn(plot):
        plot_image(plot, "svg")
        return figures[-1]

    return drawn


def test_axes_have_the_readers_words_units_and_decimal_mark(drawn):
    with translation.override("ru"):
        [axes] = drawn(plot_of(Curve("f", X, [0, 0.0005, 0.0012]))).axes
        ticks = [label.get_text() for label in axes.get_yticklabels()]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Наработка, ч", "Частота отказов, 1/ч")
    assert {"0", "0,001"} < set(ticks)
    assert not any("." in tick or "·" in tick for tick in ticks)


def test_ticks_near_one_differ(drawn):
    [axes] = drawn(plot_of(Curve("K", X, [1, 1 - 1e-8, 1 - 2e-8]), y_range=(1 - 3e-8, 1))).axes
    ticks = [label.get_text() for label in axes.get_yticklabels()]
    assert "0.99999999" in ticks
    assert len(set(ticks)) == len(ticks)


def test_a_wide_log_axis_is_marked_in_powers_of_ten(drawn):
    [axes] = drawn(plot_of(Curve("T", X, [1e4, 1e5, 1e7]), log_y=True)).axes
    assert {"10⁴", "10⁷"} < {label.get_text() for label in axes.get_yticklabels()}


def test_curves_differ_without_colour_and_keep_their_names_as_typed(drawn):
    strokes = [Stroke.DASHED, *Stroke, *[Stroke.LINE] * 6]
    names = ["_first", r"$\frac{$ 5", "<b>&", *map(str, range(10))]
    figure = drawn(plot_of(*(Curve(name, X, X, stroke) for name, stroke in zip(names, strokes, strict=True))))
    lines = figure.axes[0].lines
    looks = {(str(line._unscaled_dash_pattern), line.get_marker(), line.get_mfc() == "white") for line in lines}
    assert len(looks) == len(lines) == 12
    assert [line.get_linestyle() for line in lines[:3]] == ["--", "-", "--"]
    assert [text.get_text() for text in figure.legends[0].get_texts()] == names


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("y", [[0, 0, 0], [np.inf, np.nan, -1], [1e-149, 1e149, 1e300], [5, 5, 5]])
def test_a_log_axis_survives_what_it_cannot_show(y):
    assert b"<svg" in plot_image(plot_of(Curve("", X, y), log_x=True, log_y=True), "svg").bytes


def test_threads_draw_the_same_file():
    plot = plot_of(Curve("a", X, X, Stroke.BARS), Curve("b", X, X))
    with ThreadPoolExecutor(3) as pool:
        assert len(set(pool.map(plot_image, [plot] * 3, ["png"] * 3))) == 1


def test_a_diagram_is_rasterised_in_its_own_proportions():
    system = calculators()["system"]
    png = diagram_image(system.run(system.examples[0].input).diagram(), "png")
    image = Image.open(io.BytesIO(png.bytes))
    assert image.width / image.height == pytest.approx(png.width / png.height, rel=0.01)
    assert image.convert("L").getextrema()[0] < 60
