"""The inputs that the repairable pair's two calculators share."""

from django.utils.translation import gettext_lazy as _

from calculators.inputs import Choice, Count, When
from calculators.quantities import choice, count

METHOD = Choice(choice("method", _("Method"), {"exact": _("Exact solution"), "simulation": _("Simulation")}))
SIMULATED = When("method", "simulation")
SEED = Count(
    count("seed", "", _("Random seed")), least=0, help=_("The same seed gives the same result."), when=SIMULATED
)
