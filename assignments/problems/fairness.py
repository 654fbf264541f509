"""Whether drawn numbers make a problem that can be marked fairly."""

import math

from assignments.problems.keys import KeyCell, keys
from assignments.problems.variant import Variant
from calculators.core.chance import Chance
from calculators.inputs import InvalidInput

NEAREST_TO_CERTAIN = 1e-8  # a pocket calculator still has two digits of 1 − P here


def flaw(variant: Variant) -> str | None:
    """What is wrong with the numbers, in words for the problem's author."""
    try:
        cells = [cell for key in keys(variant) for cell in key.cells]
    except InvalidInput as error:
        return f"refused: {error}"
    return next(filter(None, map(_extreme, cells)), None)


def _extreme(cell: KeyCell) -> str | None:
    value = cell.value
    if isinstance(value, float) and not math.isfinite(value):
        return f"{cell.id} is not finite"
    if isinstance(value, Chance) and 0 < min(value, value.complement) < NEAREST_TO_CERTAIN:
        return f"{cell.id} is too near 0 or 1"
    return None
