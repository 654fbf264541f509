"""What the letters in the formulas of blocks mean, for a report's legend."""

from django.utils.translation import gettext_lazy as _

from calculators.quantities import ELEMENT_RATE, MTTF, SD, Quantity, count

NEEDED = count("k", "k", _("Elements that must work"))
IN_ALL = count("n", "n", _("Elements in all"))
SPARES = count("m", "m", _("Spares"))
AGEING = Quantity("ageing", r"\alpha", _("Pace of ageing while waiting"))
UNIT_RATE = ELEMENT_RATE.like("unit_rate", r"\lambda_i")
UNIT_MEAN = MTTF.like("unit_mean", "T_i", _("Mean life of one element"))
UNIT_SD = SD.like("unit_sd", r"\sigma_i")
