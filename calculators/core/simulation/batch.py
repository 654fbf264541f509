"""Several experiments, one after another, as one run."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from calculators.core.simulation.experiment import MAX_CHUNKS, Estimate, Experiment, Outcome, Tally

CHUNK_SECONDS = 0.2


@dataclass(frozen=True)
class Batch(Experiment):
    """Each part runs to its last chunk, and only the sums named in `kept` are carried."""

    parts: tuple[Experiment, ...]
    kept: tuple[str, ...]
    seed: int

    @cached_property
    def _counts(self) -> list[int]:
        """How many chunks of the batch each part takes."""
        each = max(CHUNK_SECONDS, self.seconds / (MAX_CHUNKS - len(self.parts)))
        return [min(part.chunks, 1 + int(part.seconds / each)) for part in self.parts]

    @property
    def chunks(self) -> int:
        return sum(self._counts)

    @property
    def seconds(self) -> float:
        return sum(part.seconds for part in self.parts)

    def run(self, chunk: int) -> Tally:
        starts = [0, *accumulate(self._counts)]
        index = bisect_right(starts, chunk) - 1
        part, outcome = self.parts[index], Outcome()
        for own in range(chunk - starts[index], part.chunks, self._counts[index]):
            outcome.add(part, part.run(own))
        return {f"{index} {name}": outcome.tally[name] for name in self.kept}

    def tally_of(self, index: int, tally: Tally) -> Tally:
        """Empty before that part starts."""
        return {name: tally[key] for name in self.kept if (key := f"{index} {name}") in tally}

    def estimate(self, tally: Tally) -> Estimate | None:
        """That of the part in hand, with the histories of all."""
        started = [(part, own) for index, part in enumerate(self.parts) if (own := self.tally_of(index, tally))]
        found = [estimate for part, own in started if (estimate := part.estimate(own))]
        return found[-1]._replace(histories=sum(estimate.histories for estimate in found)) if found else None
