"""The results that head a solution, and what they are called."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from calculators.quantities import Kind, Quantity
from calculators.sheet import Axis, Step, Table


def with_unit(quantity: Quantity) -> str:
    return f"{quantity.label}, {quantity.unit}" if quantity.unit else str(quantity.label)


def shown_value(step: Step, index: int = 0) -> Any:
    value = step.values[index]
    return step.quantity.options[str(value)] if step.quantity.kind is Kind.CHOICE else value


def single_results(steps: Sequence[Step]) -> list[Step]:
    return [step for step in steps if len(step.values) == 1]


def result_tables(steps: Sequence[Step]) -> list[Table]:
    """One table for the lists over each axis."""
    by_axis: dict[int, tuple[Axis, list[Step]]] = {}
    for step in steps:
        if step.axis and len(step.values) > 1:
            by_axis.setdefault(id(step.axis), (step.axis, []))[1].append(step)
    return [
        Table(
            _("Table of results"),
            [axis.quantity, *(step.quantity for step in lists)],
            [[point, *(shown_value(step, index) for step in lists)] for index, point in enumerate(axis.values)],
        )
        for axis, lists in by_axis.values()
    ]
