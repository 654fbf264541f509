"""Remembers what the symbols of one part mean, and which of them the reader has been told."""

from collections.abc import Iterable
from typing import NamedTuple

from calculators.quantities import Quantity
from calculators.render.formulas import PLACEHOLDER
from calculators.sheet import Step, Table


class Meaning(NamedTuple):
    symbol: str
    label: str
    unit: str

    @classmethod
    def of(cls, quantity: Quantity) -> "Meaning":
        return cls(str(quantity.symbol), str(quantity.label), str(quantity.unit))


class Legend:
    def __init__(self) -> None:
        self._known: dict[str, Meaning] = {}  # by symbol
        self._told: set[Meaning] = set()

    def new_in_table(self, table: Table) -> list[Meaning]:
        if table.givens:
            self._known |= {
                str(symbol): Meaning(str(symbol), str(label), str(unit)) for label, symbol, _, unit in table.rows
            }
        return self._new(Meaning.of(column) for column in table.columns if isinstance(column, Quantity))

    def new_in_step(self, step: Step) -> list[Meaning]:
        """The step's own symbol is left out: the step's name, just above it, says what it is."""
        axis = [Meaning.of(step.axis.quantity)] if step.axis else []
        used = (str(step.terms[name].symbol) for name in PLACEHOLDER.findall(str(step.formula)))
        known = self._known | {meaning.symbol: meaning for meaning in axis}
        meanings = [known[symbol] for symbol in used if symbol in known]
        self._new([Meaning.of(step.quantity)])
        return self._new([*meanings, *axis])

    def _new(self, meanings: Iterable[Meaning]) -> list[Meaning]:
        new = [meaning for meaning in dict.fromkeys(meanings) if meaning.symbol and meaning not in self._told]
        self._told.update(new)
        self._known |= {meaning.symbol: meaning for meaning in new}
        return new
