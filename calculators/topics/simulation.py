"""Any system that the notation can describe, by Monte Carlo."""

from dataclasses import dataclass
from typing import Annotated, Any

from django.utils.translation import gettext_lazy as _

from calculators.core.life import Life
from calculators.core.refusal import Refusal
from calculators.core.simulation.experiment import Outcome
from calculators.core.simulation.lifetimes import LEAST_HISTORIES, Lifetimes
from calculators.core.standby import is_solvable
from calculators.core.unsolved import unsolved_allowed
from calculators.declaration import Calculator, Example, Simulation, Topic
from calculators.inputs import Count, Notation, Number, Numbers, Probability
from calculators.quantities import TIME, Quantity, count, probability
from calculators.render.diagrams import block_diagram
from calculators.sheet import Diagram, Sheet
from calculators.topics.working import life_simulation
from calculators.topics.working.laws import warn_of_negative_lives
from calculators.topics.working.life_simulation import HISTORIES


class AnySystem(Notation):
    def clean(self, raw: Any) -> Life:
        with unsolved_allowed():
            return super().clean(raw)


@dataclass(frozen=True)
class Simulated:
    system: Annotated[Life, AnySystem(Quantity("system", "", _("System")))]
    t: Annotated[list[float] | None, Numbers(Number(TIME, zero=True), most=200)] = None
    histories: Annotated[
        int | None,
        Count(
            HISTORIES, least=LEAST_HISTORIES, most=10**10, help=_("Leave it empty for a number that suits the system.")
        ),
    ] = None
    precision: Annotated[
        float | None,
        Probability(
            probability("precision", r"\varepsilon", _("Wanted precision")),
            help=_("Such as 1%. The run stops early once the 95% interval is within this share of the estimate."),
        ),
    ] = None
    seed: Annotated[
        int, Count(count("seed", "", _("Random seed")), least=0, help=_("The same seed gives the same result."))
    ] = 1

    def __post_init__(self) -> None:
        if self.system.timed and not self.t:
            raise Refusal("This system depends on time, so give at least one time.", field="t")


def plan(given: Simulated) -> Lifetimes:
    return Lifetimes(given.system, tuple(given.t or [0.0]), given.histories, given.precision, given.seed)


def solve(given: Simulated, sheet: Sheet) -> None:
    warn_of_negative_lives(sheet, given.system)


def write(given: Simulated, outcome: Outcome, sheet: Sheet) -> None:
    analytic = given.system if is_solvable(given.system) else None
    life_simulation.write_lifetimes(sheet, plan(given), outcome, analytic)


CALCULATOR = Calculator(
    name="simulation",
    title=_("Simulation of any system"),
    summary=_("Monte Carlo for any block diagram, without repair or with repair crews, with 95% intervals."),
    topic=Topic.SYSTEMS,
    given=Simulated,
    solve=solve,
    results=(*life_simulation.RESULTS, HISTORIES),
    drawing=lambda given: Diagram(_("Block diagram"), block_diagram(given.system)),
    simulation=Simulation(plan=plan, write=write, watched=lambda given: life_simulation.watched(given.system)),
    examples=(
        Example(
            _("A hot pair in series with a wearing unit"),
            {
                "system": "series(\n  parallel(2*exp(rate=0.002)),\n  weibull(shape=2, scale=1000)\n)",
                "t": [100, 300, 500],
            },
        ),
        Example(
            _("Warm sliding reserve, which no formula solves"),
            {
                "system": "sliding(weibull(shape=2, scale=1000), working=4, spares=3, ageing=0.3)",
                "t": [500, 1000],
                "precision": "0.2%",
            },
        ),
    ),
)
