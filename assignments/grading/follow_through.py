"""Replays a variant's sheets with the student's own answers in them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from assignments.problems.keys import KeyCell
from calculators.core.refusal import Refusal
from calculators.declaration import Solution
from calculators.sheet import Sheet, Step, Value
from calculators.sheet.steps import cell as cell_of

# An absurd answer can stop a replay. The steps written before that still count.
DEAD_END = (Refusal, ArithmeticError, ValueError)


class Replay:
    def __init__(self, solutions: Sequence[Solution[Any]], own: Mapping[KeyCell, Value]) -> None:
        self.solutions = solutions
        self.own = own

    def step(self, cell: KeyCell) -> Step | None:
        """The cell's step as replayed, if the replay got that far."""
        sheet = self._sheets.get(cell.case)
        step = sheet.steps_by_name.get(cell.step.quantity.name) if sheet else None
        return step if step and cell.index < len(step.values) else None

    def values(self, cell: KeyCell) -> Iterator[Value]:
        """What an honest student with these earlier answers could get for the cell."""
        step = self.step(cell)
        if not step:
            return
        yield from step.accepted(cell.index)
        for route in step.routes:
            with suppress(*DEAD_END):
                yield cell_of(route(), cell.index)

    @cached_property
    def _sheets(self) -> dict[int, Sheet]:
        return {case: self._replayed(case) for case in {cell.case for cell in self.own}}

    def _replayed(self, case: int) -> Sheet:
        solution = self.solutions[case]
        own = {(cell.step.quantity.name, cell.index): value for cell, value in self.own.items() if cell.case == case}
        sheet = solution.calculator.blank_sheet(solution.given, own)
        with suppress(*DEAD_END), np.errstate(all="ignore"):
            solution.calculator.solve(solution.given, sheet)
        return sheet
