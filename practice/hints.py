"""The worked solution, whole or a step at a time."""

from assignments.problems import pages
from assignments.problems.variant import Variant
from calculators.core.refusal import Refusal
from calculators.sheet import Item, Note, Step
from calculators.wording import Prose, explain


def working(variant: Variant) -> list[Item]:
    items = []
    try:
        for item in pages.solution(variant):
            items.append(item)
    except Refusal as refusal:  # a plot may ask more of the numerics than the keys did
        items.append(Note(Prose("%(reason)s", reason=explain(refusal)), warning=True))
    return items


def hints(variant: Variant) -> list[list[Item]]:
    """Each is a step with the notes and figures that lead up to it. They end with the last step that is asked for."""
    asked = {answer.step or answer.name for answer in variant.task.answers}
    parts: list[list[Item]] = [[]]
    needed = 1
    for item in working(variant):
        parts[-1].append(item)
        if isinstance(item, Step):
            needed = len(parts) if item.quantity.name in asked else needed
            parts.append([])
    return parts[:needed]
