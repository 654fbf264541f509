"""Whether answers fit another variant's key and not the student's own. No database."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from calculators.core.chance import Chance
from calculators.core.refusal import Refusal
from calculators.quantities import Kind
from problems.keys import keys, kind_of
from problems.marking.mistakes import NEAR_MISS
from problems.marking.tolerance import Tolerance
from problems.marking.verdicts import Verdict
from problems.variant import Variant

LEAST_TELLING = 2  # answers that fit the other key digit for digit, and have no other explanation
LEAST_DIGITS, MOST_DIGITS = 3, 4  # in a telling answer; further ones are lost to rounding on the way
# Of all the numbers typed, which the other key must accept. At 0.8, one misread input is often enough for a flag.
LEAST_SHARE = 0.95


class Likeness(NamedTuple):
    fitting: int
    typed: int


class Figure(NamedTuple):
    """A number's telling part: of 0.99873 that is 0.00127, for nines are common to all."""

    size: float
    unit: float  # of its last telling digit


class NumericKey:
    """A variant's key without its choices, which agree by chance."""

    def __init__(self, variant: Variant) -> None:
        cells = (cell for key in keys(variant) for cell in key.cells)
        numeric = [(cell, cell.value) for cell in cells]
        self.values = {cell.id: value for cell, value in numeric if not isinstance(value, str)}
        self.quantities = {cell.id: cell.step.quantity for cell, _ in numeric if cell.id in self.values}
        self.sizes = {id_: _size(self.quantities[id_].kind, value) for id_, value in self.values.items()}

    def accepts(self, cell_id: str, value: float) -> bool:
        return cell_id in self.values and Tolerance(self.quantities[cell_id].kind).accepts(value, self.values[cell_id])


def unexplained(verdicts: Mapping[str, str], slips: Mapping[str, str]) -> list[str]:
    """Wrong cells that are no known mistake and do not follow from the student's earlier answers.

    A near miss explains nothing: a classmate's key is often near.
    """
    wrong = (cell for cell, verdict in verdicts.items() if verdict == Verdict.WRONG)
    return [cell for cell in wrong if slips.get(cell) in (None, NEAR_MISS.code)]


class Answers:
    """One submission's numbers, read once and then held against each key."""

    def __init__(self, own: NumericKey, typed: Mapping[str, str], suspect: Iterable[str]) -> None:
        self.values: dict[str, float] = {}
        for cell, quantity in own.quantities.items():
            with suppress(Refusal):
                if typed.get(cell, "").strip():
                    value = kind_of(quantity).read(typed[cell], quantity).value
                    if not isinstance(value, str):
                        self.values[cell] = value
        # The usual tolerance decides here: a teacher's tighter one must not turn near misses into evidence.
        far = [cell for cell in suspect if cell in self.values and not own.accepts(cell, self.values[cell])]
        figures = {cell: _figure(_size(own.quantities[cell].kind, self.values[cell])) for cell in far}
        self.figures = {cell: figure for cell, figure in figures.items() if figure}

    def likeness(self, other: NumericKey) -> Likeness | None:
        # By their digits, so that P and Q, or one value in two units, count once.
        telling = {
            f"{size:.{LEAST_DIGITS - 1}e}".partition("e")[0]
            for cell, (size, unit) in self.figures.items()
            if abs(size - other.sizes.get(cell, math.inf)) <= unit * 0.6
        }
        if len(telling) < LEAST_TELLING:
            return None
        fitting = sum(other.accepts(cell, value) for cell, value in self.values.items())
        return Likeness(fitting, len(self.values)) if fitting >= LEAST_SHARE * len(self.values) else None


class KeyIndex:
    """Keys by the size of each answer, so that a submission is not held against every variant of a large group."""

    def __init__(self, keys: Mapping[str, NumericKey]) -> None:
        self.by_cell: dict[str, list[tuple[float, int]]] = defaultdict(list)
        self.names = list(keys)
        for place, key in enumerate(keys.values()):
            for cell, size in key.sizes.items():
                if math.isfinite(size):
                    self.by_cell[cell].append((size, place))
        for sizes in self.by_cell.values():
            sizes.sort()

    def near(self, answers: Answers) -> list[str]:
        """The names of the keys that may have a likeness, in their order."""
        hits: Counter[int] = Counter()
        for cell, (size, unit) in answers.figures.items():
            sizes = self.by_cell[cell]
            start, end = bisect_left(sizes, (size - unit,)), bisect_right(sizes, (size + unit, math.inf))
            hits.update(place for _size, place in sizes[start:end])
        return [self.names[place] for place in sorted(hits) if hits[place] >= LEAST_TELLING]


def _size(kind: Kind, value: float) -> float:
    return min(value, Chance.of(value).complement) if kind is Kind.PROBABILITY else value


def _figure(size: float) -> Figure | None:
    """None for a round number or a small count, which many variants and many guesses share."""
    mantissa, _, exponent = f"{abs(size):.9e}".partition("e")
    digits = len(mantissa.replace(".", "").rstrip("0"))
    if digits < LEAST_DIGITS or not math.isfinite(size):
        return None
    return Figure(size, 10.0 ** (int(exponent) + 1 - min(digits, MOST_DIGITS)))
