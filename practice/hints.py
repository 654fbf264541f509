"""The worked solution, a step at a time."""

from assignments.problems import pages
from assignments.problems.variant import Variant
from calculators.core.refusal import Refusal
from calculators.sheet import Item, Note, Step
from calculators.wording import Prose, explain


def hints(variant: Variant) -> list[list[Item]]:
    """Each is a step with the notes and figures that lead up to it. The last also has what follows it."""
    parts: list[list[Item]] = [[]]
    try:
        for item in pages.solution(variant):
            parts[-1].append(item)
            if isinstance(item, Step):
                parts.append([])
    except Refusal as refusal:  # a plot may ask more of the numerics than the keys did
        parts[-1].append(Note(Prose("%(reason)s", reason=explain(refusal)), warning=True))
    if len(parts) > 1:
        ending = parts.pop()
        parts[-1] += ending
    return parts
