"""What redundancy gains: a figure with it over the same figure without."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from django.utils.translation import gettext_lazy as _

from calculators.core.life import Curves, Life
from calculators.core.logs import Array
from calculators.quantities import TIME, Quantity, count
from calculators.sheet import Curve, Plot
from calculators.topics.working.curves import plot_times
from calculators.topics.working.scheme import Scheme
from calculators.wording import Prose

WORKING = count("working", "k", _("Working elements in series"))
GAIN_MTTF = Quantity("gain_mttf", "G_T", _("Gain in mean time to failure"))
# By the index that each compares, with its symbol without redundancy.
GAINS = {
    "P": (Quantity("gain_P", "G_P(t)", _("Gain in reliability")), "P_0(t)"),
    "Q": (Quantity("gain_Q", "G_Q(t)", _("Gain in probability of failure")), "Q_0(t)"),
    "f": (Quantity("gain_f", "G_f(t)", _("Gain in failure density")), "f_0(t)"),
    "hazard": (Quantity("gain_hazard", r"G_\lambda(t)", _("Gain in failure rate")), r"\lambda_0(t)"),
}
LARGEST_LOG = 1e8  # the difference of two larger logarithms no longer has six digits


def gain(redundant: Curves, plain: Curves, index: str) -> Array:
    """Undefined where it is 0 / 0."""
    logs, plain_logs = (getattr(curves, f"log_{index.lower()}") for curves in (redundant, plain))
    with np.errstate(all="ignore"):
        return np.where(np.abs(plain_logs) < LARGEST_LOG, np.exp(logs - plain_logs), np.nan)


def gain_plot(plain: Life, lives: Mapping[int, Life], asked: Sequence[float], index: str) -> Plot:
    times = plot_times([plain], asked)[1:]
    before, quantity = plain.curves(times), GAINS[index][0]
    gains = {m: gain(life.curves(times), before, index) for m, life in lives.items()}
    return Plot(quantity.label, TIME, quantity, [Curve(f"m = {m}", times, y) for m, y in gains.items()])


def gain_by_size_plot(scheme: Scheme, ratios: Iterable[int], t: float) -> Plot:
    quantity = GAINS["Q"][0]
    sizes = sorted({round(size) for size in np.geomspace(1, 10 * scheme.working, 60)})
    schemes = [replace(scheme, working=size) for size in sizes]
    curves = [
        Curve(f"m = {m}", sizes, [gain(s.life(m).curves([t]), s.life(0).curves([t]), "Q")[0] for s in schemes])
        for m in ratios
    ]
    title = Prose(_("Gain in probability of failure against the number of elements, at %(t)s h"), t=t)
    return Plot(title, WORKING, quantity, curves, log_x=True)
