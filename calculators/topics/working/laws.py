"""The textbook formulas of each law."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from calculators.core.laws import Law, Normal
from calculators.core.life import Life
from calculators.quantities import Quantity
from calculators.sheet import Sheet, Term
from calculators.wording import Prose, Text

NEGLIGIBLE_BELOW_ZERO = 0.001


class LawFormulas(NamedTuple):
    title: Text
    symbols: dict[str, str]  # of its parameters
    reliability: str
    mean: str


LAWS = {
    "exp": LawFormulas(_("Exponential law"), {"rate": r"\lambda"}, r"e^{-<rate> \cdot <t>}", r"\frac{1}{<rate>}"),
    "rayleigh": LawFormulas(
        _("Rayleigh law"), {"mean": "T"}, r"\exp\left(-\frac{\pi \cdot <t>^2}{4 \cdot <mean>^2}\right)", "<mean>"
    ),
    "weibull": LawFormulas(
        _("Weibull law"),
        {"shape": "b", "scale": "a"},
        r"\exp\left(-\left(\frac{<t>}{<scale>}\right)^{<shape>}\right)",
        r"<scale> \cdot \Gamma\left(1 + \frac{1}{<shape>}\right)",
    ),
    "normal": LawFormulas(
        _("Normal law"), {"mean": "T", "sd": r"\sigma"}, r"\Phi\left(\frac{<mean> - <t>}{<sd>}\right)", "<mean>"
    ),
    "truncnormal": LawFormulas(
        _("Truncated normal law"),
        {"m0": "m_0", "sigma0": r"\sigma_0"},
        r"\frac{\Phi\left((<m0> - <t>) / <sigma0>\right)}{\Phi(<m0> / <sigma0>)}",
        r"<m0> + <sigma0> \cdot \frac{\varphi(<m0> / <sigma0>)}{\Phi(<m0> / <sigma0>)}",
    ),
    "uniform": LawFormulas(
        _("Uniform law"),
        {"low": "t_1", "high": "t_2"},
        r"\frac{<high> - \min(\max(<t>; <low>); <high>)}{<high> - <low>}",
        r"\frac{<low> + <high>}{2}",
    ),
    "gamma": LawFormulas(
        _("Gamma law"),
        {"shape": "k", "scale": r"\theta"},
        r"\frac{\Gamma(<shape>; <t> / <scale>)}{\Gamma(<shape>)}",
        r"<shape> \cdot <scale>",
    ),
    "lognormal": LawFormulas(
        _("Lognormal law"),
        {"mu": r"\mu", "sigma": r"\sigma"},
        r"\Phi\left(\frac{<mu> - \ln(<t>)}{<sigma>}\right)",
        r"e^{<mu> + <sigma>^2 / 2}",
    ),
    "dn": LawFormulas(
        _("DN law"),
        {"mean": "T", "cv": "v"},
        r"\Phi\left(\frac{<mean> - <t>}{<cv> \sqrt{<mean> \cdot <t>}}\right)"
        r" - e^{2 / <cv>^2} \cdot \Phi\left(-\frac{<mean> + <t>}{<cv> \sqrt{<mean> \cdot <t>}}\right)",
        "<mean>",
    ),
}
PARAMETER_LABELS = {
    "rate": _("Failure rate"),
    "mean": _("Mean of the law"),
    "sd": _("Standard deviation of the law"),
    "cv": _("Coefficient of variation"),
    "shape": _("Shape parameter"),
    "scale": _("Scale parameter"),
    "m0": _("Mean before truncation"),
    "sigma0": _("Standard deviation before truncation"),
    "low": _("Least time to failure"),
    "high": _("Greatest time to failure"),
    "mu": _("Mean of the logarithm"),
    "sigma": _("Standard deviation of the logarithm"),
}


def law_terms(law: Law) -> dict[str, Term]:
    return {
        name: Term.of(Quantity(name, symbol, PARAMETER_LABELS[name]), law.parameters[name])
        for name, symbol in LAWS[law.keyword].symbols.items()
    }


def warn_of_negative_lives(sheet: Sheet, system: Life) -> None:
    for law in dict.fromkeys(life for life in system.every_life if isinstance(life, Normal)):
        if law.mass_below_zero > NEGLIGIBLE_BELOW_ZERO:
            sheet.warn(
                _(
                    "The normal law with mean %(mean)s and deviation %(sd)s puts %(share)s of all lives below zero. "
                    "The truncated normal law fits better."
                ),
                mean=law.mean,
                sd=law.sd,
                share=Prose("%(percent)s%", percent=100 * law.mass_below_zero),
            )
