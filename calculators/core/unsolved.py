"""What only simulation can solve."""

from dataclasses import dataclass

from calculators.core.life import Curves, Life
from calculators.core.logs import Array
from calculators.core.refusal import Refusal


@dataclass(frozen=True)
class Unsolved(Life):
    """Stands for a block that has no deterministic method."""

    unit: Life

    def evaluate(self, t: Array) -> Curves:
        raise simulation_refusal()

    @property
    def children(self) -> tuple[Life, ...]:
        return (self.unit,)

    @property
    def exact(self) -> bool:
        return False

    @property
    def needs_simulation(self) -> bool:
        return True


def simulation_refusal(field: str = "") -> Refusal:
    return Refusal(
        "Only simulation can give a result for a sliding reserve with two or more warm spares "
        "whose failure rate is not constant. Cold (ageing=0) and hot (ageing=1) spares can be calculated.",
        field=field,
    )
