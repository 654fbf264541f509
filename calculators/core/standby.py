"""Blocks whose spares wait until they are needed."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from calculators.core.blocks import MAX_COUNT, MAX_COUNT_TEXT, Block, Part, as_parts, check_voting
from calculators.core.convolution import chained, repeated
from calculators.core.laws import DN, Gamma, Law, Normal
from calculators.core.life import Curves, Life
from calculators.core.logs import Array
from calculators.core.refusal import Refusal
from calculators.core.stages import MAX_STAGES, Stages

# These bind only where no closed form serves.
MAX_CONVOLVED_COPIES = 1000
MAX_CONVOLUTIONS = 32
# The least coefficient of variation of a law, by the number of convolutions: errors and effort grow with both.
NARROWEST_CV = {4: 1e-6, 8: 1e-3, MAX_CONVOLUTIONS: 0.02}
# A convolution evaluates its terms at about this many times more points than a plot and an MTTF do.
PASSES_PER_CONVOLUTION = 20


@dataclass(frozen=True)
class Replacement(Life):
    """A block that behaves as its `equivalent`, a life built from closed forms and convolutions."""

    @property
    def equivalent(self) -> Life:
        raise NotImplementedError

    def _check(self, ageing: float) -> None:
        if self.fixed_inside:
            raise Refusal(
                "A fixed reliability has no life to add, so standby and sliding cannot hold it. "
                "Give a law, such as exp(rate=0.001)."
            )
        if ageing != 0:
            raise Refusal("Warm spares are not supported: “ageing” must be 0.")

    def evaluate(self, t: Array) -> Curves:
        return self.equivalent.evaluate(t)

    @property
    def exact(self) -> bool:
        return self.equivalent.exact

    @property
    def constant_rate(self) -> float | None:
        return self.equivalent.constant_rate

    @property
    def support(self) -> tuple[float, float]:
        return self.equivalent.support

    @property
    def kinks(self) -> frozenset[float]:
        return self.equivalent.kinks

    @property
    def peaks(self) -> frozenset[float]:
        return self.equivalent.peaks

    @property
    def time_scales(self) -> tuple[float, float]:
        return self.area, self.area

    @cached_property
    def mean(self) -> float:
        return self.equivalent.mean

    @property
    def closed_mean(self) -> float | None:
        return self.mean if all(child.mean_exact for child in self.children) else None

    @property
    def area(self) -> float:
        return self.equivalent.area


@dataclass(frozen=True)
class Standby(Replacement, Block):
    """One unit works at a time, so the lives add up."""

    ageing: float = 0.0
    keyword = "standby"

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check(self.ageing)
        if self.convolutions:
            self._check_effort()

    def _check_effort(self) -> None:
        check_convolutions(self)
        check_voting(self, passes=PASSES_PER_CONVOLUTION * self.convolutions)
        if any(count > MAX_CONVOLVED_COPIES for _, count in self.terms):
            raise Refusal("With this law, standby may hold at most %(limit)s copies.", limit=MAX_CONVOLVED_COPIES)
        least = next(cv for most, cv in NARROWEST_CV.items() if self.convolutions <= most)
        if any(isinstance(life, Law) and life.sd < least * life.mean for life in self.walk()):
            raise Refusal(
                "A law in this standby is too narrow: its deviation is under %(share)s of its mean.", share=least
            )

    @cached_property
    def units(self) -> Counter[Life]:
        """The lives to add, with inner standby blocks opened."""
        units: Counter[Life] = Counter()
        for life, count in self.groups:
            while isinstance(life, Block) and life.size == 1:
                life = life.parts[0].life
            inner = life.units if isinstance(life, Standby) else {life: 1}
            for unit, copies in inner.items():
                units[unit.equivalent if isinstance(unit, Sliding) else unit] += count * copies
        return units

    @cached_property
    def terms(self) -> tuple[Part, ...]:
        """What is left to convolve once the closed forms are used."""
        return _merged(self.units)

    @property
    def convolutions(self) -> int:
        """The effort that the curves need. A chain of stages has to be tabulated first, which counts too."""
        sums = sum(count.bit_length() + count.bit_count() - 1 for _, count in self.terms) - 1
        return sums and sums + sum(len(life.rates) // 6 for life, _ in self.terms if isinstance(life, Stages))

    @cached_property
    def equivalent(self) -> Life:
        return chained([repeated(life, count) for life, count in self.terms])


def check_convolutions(system: Life) -> None:
    """Refuses a system that would take too long."""

    def needed(life: Life) -> int:
        if isinstance(life, Standby):
            return life.convolutions + sum(needed(term) for term, _ in life.terms)
        return sum(needed(child) for child in set(life.children))

    if needed(system) > MAX_CONVOLUTIONS:
        raise Refusal(
            "This system needs more than %(limit)s numerical convolutions. Use fewer standby units.",
            limit=MAX_CONVOLUTIONS,
        )


def _merged(units: Counter[Life]) -> tuple[Part, ...]:
    if units.total() == 1:
        return (Part(*units.most_common()[0]),)
    only_normals = all(isinstance(life, Normal) for life in units)
    shapes: dict[float, float] = {}
    normals: list[tuple[Normal, int]] = []
    diffusions: dict[str, list[tuple[DN, int]]] = {}
    terms: list[Part] = []
    for life, count in units.items():
        if isinstance(life, Gamma):
            shapes[life.scale] = shapes.get(life.scale, 0) + count * life.shape
        elif rate := life.constant_rate:
            shapes[1 / rate] = shapes.get(1 / rate, 0) + count
        elif isinstance(life, Normal) and (only_normals or life.mass_below_zero < 1e-32):
            normals.append((life, count))
        elif isinstance(life, DN):  # These add when they share the ratio of variance to mean.
            diffusions.setdefault(f"{life.mean * life.cv**2:.14g}", []).append((life, count))
        else:
            terms.append(Part(life, count))
    try:
        terms += [Part(life) for life in _gammas(shapes)]
        terms += [Part(Normal(*_moments(normals)))] if normals else []
        terms += [Part(DN(mean, sd / mean)) for mean, sd in map(_moments, diffusions.values())]
    except Refusal:
        raise Refusal("The total life of this block is too large or too small to compute.") from None
    return tuple(terms)


def _moments(laws: Sequence[tuple[Law, int]]) -> tuple[float, float]:
    """The mean and deviation of a sum."""
    return sum(count * law.mean for law, count in laws), math.sqrt(sum(count * law.sd**2 for law, count in laws))


def _gammas(shapes: dict[float, float]) -> list[Life]:
    """Gamma lives by scale. Those of whole shape are chains of exponential stages, and join up."""
    whole = {scale: int(shape) for scale, shape in shapes.items() if shape == int(shape) and shape < MAX_STAGES}
    if len(whole) < 2:
        whole = {}
    rates = [1 / scale for scale, shape in whole.items() for _ in range(shape)]
    chains = [Stages(tuple(rates[start : start + MAX_STAGES])) for start in range(0, len(rates), MAX_STAGES)]
    return [*chains, *(Gamma(shape, scale) for scale, shape in shapes.items() if scale not in whole)]


@dataclass(frozen=True)
class Sliding(Replacement):
    """`working` equal units, all needed, that share `spares` cold spares."""

    unit: Life
    working: int
    spares: int
    ageing: float = 0.0
    keyword = "sliding"

    def __post_init__(self) -> None:
        for name, count, least in ("working", self.working, 1), ("spares", self.spares, 0):
            if not least <= count <= MAX_COUNT or count != int(count):
                raise Refusal(
                    "“%(name)s” must be a whole number from %(low)s to %(high)s.",
                    name=name,
                    low=least,
                    high=MAX_COUNT_TEXT,
                )
        self._check(self.ageing)
        _ = self.equivalent  # Any refusal must come now, not at first use.

    @property
    def children(self) -> tuple[Life, ...]:
        return (self.unit,)

    @cached_property
    def equivalent(self) -> Life:
        rate = self.unit.constant_rate
        if rate is None:
            raise Refusal("A sliding reserve needs a unit with a constant failure rate, such as exp(rate=0.001).")
        try:
            return Gamma(self.spares + 1, 1 / (self.working * rate))
        except Refusal:
            raise Refusal("The total life of this block is too large or too small to compute.") from None


def standby(*items: Life | Part) -> Standby:
    return Standby(as_parts(items))
