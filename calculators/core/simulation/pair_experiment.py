"""What both estimators of the repairable pair share: the size of a run, its limits, and when it stops."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from calculators.core.refusal import Refusal
from calculators.core.simulation.experiment import MAX_CHUNKS, MAX_SECONDS, Estimate, Experiment, Tally
from calculators.core.simulation.pair_cycle import Forecast, PairLaws, forecast
from calculators.core.simulation.pair_history import PACKED, History, trace
from calculators.core.simulation.sampling import seconds_per_life
from calculators.core.simulation.statistics import Interval, Z

CHUNK_SECONDS = 0.15
FEWEST_CHUNKS = 40  # if there are histories enough, so that the convergence can be drawn
SECONDS_PER_CYCLE = 2e-8  # beyond its draws
MAX_HISTORY_SECONDS = 0.5  # for a mean history that is followed cycle by cycle
FEWEST_TO_STOP = 400  # with fewer, the interval's own scatter would end runs too soon
MARGIN = 4  # a run to a precision may be this many times as long as forecast
RAREST = 1e-60


class PairFigures(NamedTuple):
    histories: int
    mttf: Interval
    cv: Interval
    by_restorer: Interval  # the share of failures that the restoring device causes


@dataclass(frozen=True)
class PairExperiment(Experiment):
    laws: PairLaws
    seed: int
    histories: int | None = None  # the most, if a precision is wanted
    precision: float | None = None

    def __post_init__(self) -> None:
        if not self.precision and (self.histories or 0) < 2:
            raise Refusal("Give at least 2 histories, or a wanted precision.", field="histories")
        if self.forecast.p_cycle < RAREST and not self.laws.restorer:
            raise self._never_fails()
        self._check()

    @abstractmethod
    def _check(self) -> None:
        """Refuses what this estimator cannot do."""

    @property
    @abstractmethod
    def _seconds_each(self) -> float: ...

    @property
    @abstractmethod
    def _scatter(self) -> float:
        """A forecast of the estimate's relative standard error, times the root of the number of histories."""

    @abstractmethod
    def _tally(self, rng: np.random.Generator, size: int) -> Tally: ...

    @abstractmethod
    def figures(self, tally: Tally) -> PairFigures | None:
        """None before the second history."""

    @cached_property
    def forecast(self) -> Forecast:
        return forecast(self.laws)

    @cached_property
    def _cycle_seconds(self) -> float:
        return SECONDS_PER_CYCLE + sum(map(seconds_per_life, (self.laws.main, self.laws.reserve, self.laws.repair)))

    @property
    def _can_be_followed(self) -> bool:
        return self.forecast.cycles * self._cycle_seconds <= MAX_HISTORY_SECONDS

    @property
    def _expected(self) -> int:
        if not self.precision:
            return self.histories or 0
        needed = max(FEWEST_TO_STOP, math.ceil((Z * max(self._scatter, 1.0) / self.precision) ** 2))
        return min(needed, self.histories or needed)

    @property
    def _most(self) -> int:
        wanted = self.histories or MARGIN * self._expected
        return max(self._expected, min(wanted, int(MAX_SECONDS / self._seconds_each)))

    @property
    def _chunk_size(self) -> int:
        wanted = min(int(CHUNK_SECONDS / self._seconds_each), math.ceil(self._expected / FEWEST_CHUNKS))
        return max(wanted, math.ceil(self._most / MAX_CHUNKS))

    @property
    def chunks(self) -> int:
        return math.ceil(self._most / self._chunk_size)

    @property
    def seconds(self) -> float:
        return self._expected * self._seconds_each

    def run(self, chunk: int) -> Tally:
        rng = self.generator(chunk)
        tally = self._tally(rng, min(self._chunk_size, self._most - chunk * self._chunk_size))
        traced = chunk == 0 and self._can_be_followed
        return tally | {"history": trace(self.laws, rng).packed() if traced else [0.0] * PACKED}

    def history(self, tally: Tally) -> History | None:
        """One more history, in detail, unless histories are too long to follow."""
        found = History.unpacked(tally["history"])
        return found if found.cycles else None

    def estimate(self, tally: Tally) -> Estimate | None:
        found = self.figures(tally)
        return Estimate(found.histories, *found.mttf) if found else None

    def is_enough(self, tally: Tally) -> bool:
        if not self.precision or not (found := self.figures(tally)):
            return False
        return found.histories >= FEWEST_TO_STOP and found.mttf.relative_error <= self.precision

    def _too_long(self) -> Refusal:
        return Refusal(
            "This would take over %(minutes)s minutes. Ask for at most %(limit)s histories or a coarser precision, "
            "or use the exact method.",
            field="precision" if self.precision else "histories",
            minutes=MAX_SECONDS // 60,
            limit=self._affordable,
        )

    @property
    def _affordable(self) -> int:
        most = int(MAX_SECONDS / self._seconds_each)
        return most - most % 10 ** max(len(str(most)) - 2, 0)

    @staticmethod
    def _never_fails() -> Refusal:
        return Refusal(
            "The repair all but always ends before the reserve fails, so there is no failure of the pair to simulate.",
            field="repair",
        )
