"""A simulation as numbered chunks, which any worker may run in any order.

Chunks are always added up in order of their numbers, and the stopping rule sees only those sums. So a seed gives the
same result to the last bit, however many workers shared the run.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np

# Finite sums and counts by name, such as a histogram's bins. Their number does not depend on the number of histories.
Tally: TypeAlias = dict[str, list[float]]

MAX_CHUNKS = 2000
MAX_SECONDS = 600  # of one core, by the forecast


class Estimate(NamedTuple):
    """The run's main figure and its 95% interval."""

    histories: int
    value: float
    low: float
    high: float


class Experiment(ABC):
    """Cheap to make, since every request and every chunk makes it anew. It refuses too much work when it is made."""

    seed: int

    @property
    @abstractmethod
    def chunks(self) -> int:
        """The most that the run may take, up to MAX_CHUNKS. One takes a fraction of a second."""

    @property
    @abstractmethod
    def seconds(self) -> float:
        """A rough forecast for the whole run on one core."""

    @abstractmethod
    def run(self, chunk: int) -> Tally:
        """Depends on nothing but the experiment and the chunk's number. May raise Refusal."""

    @abstractmethod
    def estimate(self, tally: Tally) -> Estimate | None:
        """None while there is too little to go on."""

    def is_enough(self, tally: Tally) -> bool:
        """Whether the wanted precision is reached before the last chunk."""
        return False

    def generator(self, chunk: int) -> np.random.Generator:
        return np.random.Generator(np.random.SFC64(np.random.SeedSequence(self.seed, spawn_key=(chunk,))))


@dataclass
class Outcome:
    """The sum of a run's first chunks."""

    chunks: int = 0
    tally: Tally = field(default_factory=dict)
    course: list[Estimate] = field(default_factory=list)  # the estimate after each chunk

    def add(self, experiment: Experiment, tally: Tally) -> None:
        """Takes the tally of chunk number `self.chunks`."""
        for name, values in tally.items():
            sums = self.tally.get(name)
            self.tally[name] = [a + b for a, b in zip(sums, values, strict=True)] if sums else list(values)
        self.chunks += 1
        if estimate := experiment.estimate(self.tally):
            self.course.append(estimate)

    def is_complete(self, experiment: Experiment) -> bool:
        return self.chunks >= experiment.chunks or (self.chunks > 0 and experiment.is_enough(self.tally))


def run_here(experiment: Experiment) -> Outcome:
    outcome = Outcome()
    while not outcome.is_complete(experiment):
        outcome.add(experiment, experiment.run(outcome.chunks))
    return outcome
