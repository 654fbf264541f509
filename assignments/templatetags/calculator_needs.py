from django import template

from assignments.models import Assignment, CalculatorAccess, Item
from calculators.registry import calculators

register = template.Library()


@register.filter
def shut_out_items(assignment: Assignment) -> list[Item]:
    """Those set on a calculator that simulates, if it is closed: nobody simulates by hand."""
    if assignment.calculator_access != CalculatorAccess.CLOSED:
        return []
    simulating = {name for name, calculator in calculators().items() if calculator.simulation}
    return [item for item in assignment.items.all() if item.problem.calculator in simulating]
