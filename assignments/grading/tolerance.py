"""How near is near enough. The rules and their reasons are in docs/grading.md."""

import math
from dataclasses import dataclass

from django.utils.translation import gettext as _

from assignments.grading.rules import Rules
from assignments.problems.problem import Answer
from calculators.core.chance import Chance
from calculators.numbers.writing import given
from calculators.quantities import Kind
from calculators.sheet import Value

USUAL = 0.01
FOR_LARGE_COUNTS = 0.02
EXACT_COUNTS_UP_TO = 100
NEAR_ONE = 0.1  # of 1 − P
EDGE = 1 + 1e-9  # the edge counts as inside, whichever way the floats round


@dataclass(frozen=True)
class Tolerance:
    kind: Kind
    chosen: float | None = None  # by the problem or the teacher

    @classmethod
    def of(cls, kind: Kind, answer: Answer, rules: Rules) -> "Tolerance":
        return cls(kind, rules.tolerances.get(answer.name, answer.tolerance))

    @property
    def relative(self) -> float:
        if self.chosen is not None:
            return self.chosen
        return FOR_LARGE_COUNTS if self.kind is Kind.COUNT else USUAL

    def accepts(self, typed: Value, key: Value) -> bool:
        if isinstance(typed, str) or isinstance(key, str):
            return typed == key
        return math.isfinite(key) and self.distance(typed, key) <= self.width(key) * EDGE

    def distance(self, typed: float, key: float) -> float:
        if self.kind is Kind.PROBABILITY and key > 0.5:
            return abs(Chance.of(typed).complement - Chance.of(key).complement)
        return abs(typed - key)

    def width(self, key: float) -> float:
        if self.kind is Kind.PROBABILITY:
            complement = Chance.of(key).complement
            if complement * EDGE < NEAR_ONE:
                return min(self.relative * NEAR_ONE, complement / 2)
            return self.relative * min(key, complement)
        if self.kind is Kind.COUNT and self.chosen is None and key <= EXACT_COUNTS_UP_TO:
            return 0.0
        return self.relative * abs(key)

    @property
    def help(self) -> str:
        """States the whole rule, since naming the branch in force would tell where the key lies."""
        if self.kind is Kind.CHOICE:
            return ""
        percent = {"percent": f"{given(self.relative * 100)}%"}
        if self.kind is Kind.PROBABILITY:
            return _(
                "Tolerance: %(percent)s of the smaller of P and 1 − P. "
                "Above %(high)s it is %(width)s, or half of 1 − P if that is less."
            ) % (percent | {"high": given(1 - NEAR_ONE), "width": given(self.relative * NEAR_ONE)})
        if self.kind is Kind.COUNT and self.chosen is None:
            return _("Exact up to %(most)s; above that, within %(percent)s.") % (percent | {"most": EXACT_COUNTS_UP_TO})
        return _("Tolerance: %(percent)s.") % percent
