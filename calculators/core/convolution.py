"""Sums of independent lives: what cold standby is made of."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calculators.core import logs
from calculators.core.life import Curves, Life
from calculators.core.logs import Array
from calculators.core.quadrature import Rows, integrate
from calculators.core.table import Table

# The integral runs over v = log(x / (t − x)). What lies beyond ±REACH is a point mass at that end.
REACH = 32.0
_CUTS = np.array([-REACH, -9, -2.5, 0, 2.5, 9, REACH])
# Sums of many kinks are smooth enough to be left to the adaptive rules.
MAX_MARKS = 24


def convolve(first: Life, second: Life, t: Array) -> Curves:
    """The curves of the sum of two lives at positive times, by direct quadrature."""

    def log_integrands(rows: Rows, v: Array) -> Array:
        odds = np.exp(v)
        rest = 1 / (1 + odds)
        y = t[rows] * rest
        x = y * odds
        after = second.evaluate(y.ravel())
        values = np.array([after.log_p, after.log_q, after.log_f])
        values += first.log_density(x.ravel()) + np.log(x * rest).ravel()
        return values.reshape(3, *v.shape)

    column = t[:, None]
    x, y = (np.array(sorted(life.kinks | life.peaks)) for life in (first, second))
    marks = np.hstack([np.log(x / (column - x)), np.log((column - y) / y), np.tile(_CUTS, (len(t), 1))])
    log_p, log_q, log_f = integrate(log_integrands, np.sort(np.fmin(np.fmax(marks, -REACH), REACH), axis=1))

    ends = np.concatenate([t / (1 + math.exp(REACH)), t])
    before, after = first.evaluate(ends), second.evaluate(ends)
    start, stop = slice(len(t)), slice(len(t), None)
    at_once = before.log_q[start]
    log_p = logs.total(np.array([log_p, at_once + after.log_p[stop], before.log_p[stop]]))
    log_q = np.logaddexp(log_q, at_once + after.log_q[stop])
    log_f = logs.total(np.array([log_f, at_once + after.log_f[stop], after.log_q[start] + before.log_f[stop]]))
    return Curves.from_density(*logs.reconcile(log_p, log_q), log_f)


@dataclass(frozen=True)
class Sum(Life):
    """One life followed by another. Its curves are tabulated, so that it is cheap to build on."""

    first: Life
    second: Life

    @cached_property
    def _table(self) -> Table:
        first, second = self.first, self.second
        # Far out, a long chain of tables is rough, and refining it would only chase that roughness.
        far_cuts = 4 if self.terms <= 3 and all(isinstance(life, Sum) or life.exact for life in (first, second)) else 0
        return Table(lambda t: convolve(first, second, t), self.support, self.mean, self.kinks, far_cuts)

    def evaluate(self, t: Array) -> Curves:
        curves = self._table.evaluate(t)
        zero = t == 0
        if zero.any():
            log_p, log_q = self._at_zero
            curves.log_p[zero], curves.log_q[zero] = log_p, log_q
            # NaN leaves the limit for Life.curves to find, at some cost.
            curves.log_f[zero] = curves.log_hazard[zero] = -np.inf if _onset(self) > 1.001 else np.nan
        return curves

    @cached_property
    def _at_zero(self) -> tuple[Array, Array]:
        log_q = self.first.evaluate(np.zeros(1)).log_q + self.second.evaluate(np.zeros(1)).log_q
        return logs.complement(log_q), log_q

    @property
    def timed(self) -> bool:
        return True

    @property
    def exact(self) -> bool:
        return False

    @cached_property
    def closed_mean(self) -> float:
        return self.first.area + self.second.area

    @property
    def time_scales(self) -> tuple[float, float]:
        return self.mean, self.mean

    @cached_property
    def support(self) -> tuple[float, float]:
        (low, high), (other_low, other_high) = self.first.support, self.second.support
        return low + other_low, high + other_high

    @cached_property
    def kinks(self) -> frozenset[float]:
        return self._sums(self.first.kinks, self.second.kinks)

    @cached_property
    def terms(self) -> int:
        return sum(life.terms if isinstance(life, Sum) else 1 for life in (self.first, self.second))

    @cached_property
    def peaks(self) -> frozenset[float]:
        if self.terms >= 16:
            return frozenset([self.mean])
        return self._sums(self.first.peaks, self.second.peaks) or frozenset([self.mean] if self.first.peaks else [])

    def _sums(self, ours: frozenset[float], theirs: frozenset[float]) -> frozenset[float]:
        sums = {x + y for x in ours | {self.first.support[0]} for y in theirs | {self.second.support[0]}} - {0.0}
        # Rounding must not make two marks of one.
        distinct = {f"{mark:.13g}": mark for mark in sorted(sums)}
        return frozenset(distinct.values() if len(distinct) <= MAX_MARKS else [])


def _onset(life: Life) -> float:
    """The power of t that Q follows near zero, or less."""
    if isinstance(life, Sum):
        return 2 * _onset(life.first) if life.first is life.second else _onset(life.first) + _onset(life.second)
    if not life.exact:
        return 0.0
    nearer, near = life.evaluate(np.exp([-500.0, -400.0])).log_q
    return math.inf if nearer == -math.inf else float(near - nearer) / 100


def repeated(life: Life, count: int) -> Life:
    """The sum of `count` copies, by doubling."""
    if count == 1:
        return life
    half = repeated(life, count // 2)
    return Sum(life, Sum(half, half)) if count % 2 else Sum(half, half)


def chained(lives: Sequence[Life]) -> Life:
    """The sum of the lives, paired off so that errors pass through few tables."""
    if len(lives) == 1:
        return lives[0]
    return Sum(chained(lives[: len(lives) // 2]), chained(lives[len(lives) // 2 :]))
