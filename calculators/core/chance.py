"""Probabilities that remember how far they are from 1."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

SMALLEST = math.ulp(0.0)


class Chance(float):
    """A probability with its complement, which a float near 1 would round away.

    >>> any_of([Chance(0.999999)] * 4).complement < 1e-23
    True
    """

    __slots__ = ("complement",)
    complement: float

    def __new__(cls, value: float, complement: float | None = None) -> Self:
        chance = float.__new__(cls, value)
        chance.complement = 1.0 - float(value) if complement is None else float(complement)
        return chance

    @classmethod
    def of(cls, value: float) -> "Chance":
        return value if isinstance(value, Chance) else Chance(value)

    @classmethod
    def from_logs(cls, log_value: float, log_complement: float) -> "Chance":
        return Chance(_exp_above_zero(log_value), _exp_above_zero(log_complement))

    @classmethod
    def from_log(cls, log_value: float) -> "Chance":
        return Chance(_exp_above_zero(log_value), 0.0 - math.expm1(log_value))

    @property
    def opposite(self) -> "Chance":
        return Chance(self.complement, self)

    @property
    def log(self) -> float:
        if self.complement < 0.5:
            return math.log1p(-self.complement)
        return math.log(self) if self > 0 else -math.inf

    def repeated(self, count: float) -> "Chance":
        """The chance that `count` independent copies of the event all happen."""
        return Chance.from_log(count * self.log) if count else Chance(1.0)


def _exp_above_zero(logarithm: float) -> float:
    """Keeps "too small for a float" apart from "impossible", so that only a certain event is shown as 1."""
    if logarithm > 0:
        return 1.0
    return 0.0 if logarithm == -math.inf else math.exp(logarithm) or SMALLEST


@dataclass(frozen=True)
class Chances(Sequence[Chance]):
    """A long list of chances, kept as plain floats until one of them is asked for."""

    values: Sequence[float]
    complements: Sequence[float]

    @classmethod
    def of(cls, chances: Sequence[Chance]) -> "Chances":
        if isinstance(chances, Chances):
            return chances
        return cls(list(map(float, chances)), [chance.complement for chance in chances])

    @property
    def opposite(self) -> "Chances":
        return Chances(self.complements, self.values)

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[Chance]:
        return map(Chance, self.values, self.complements)

    def __getitem__(self, index: Any) -> Any:
        kind: Any = Chances if isinstance(index, slice) else Chance
        return kind(self.values[index], self.complements[index])


def all_of(chances: Iterable[Chance]) -> Chance:
    return Chance.from_log(math.fsum(chance.log for chance in chances))


def any_of(chances: Iterable[Chance]) -> Chance:
    return all_of(chance.opposite for chance in chances).opposite


def share(part: float, rest: float) -> Chance:
    """part / (part + rest), as in an availability."""
    return Chance(part / (part + rest), rest / (part + rest))
