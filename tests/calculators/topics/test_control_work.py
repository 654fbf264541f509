"""The calculators behind the control work, against routes that share no code with them."""

import math
from itertools import product

import pytest
from scipy import integrate, stats

from calculators.registry import calculators
from calculators.render import html


def solved(name, **changes):
    calculator = calculators()[name]
    return calculator.run({**calculator.examples[0].input, **changes})


def test_the_nodes_of_a_plant_of_any_size_match_enumeration():
    results = solved("plant", rate=1e-4, t=[3000], n=3, m=2, voters=5, needed=3).results()
    p = math.exp(-0.3)

    def chance(units, works):
        return sum(p ** sum(up) * (1 - p) ** (units - sum(up)) for up in product((0, 1), repeat=units) if works(up))

    assert results["P_a"] == pytest.approx([chance(9, lambda up: any(all(up[i : i + 3]) for i in (0, 3, 6)))])
    assert results["P_b"] == pytest.approx([chance(9, lambda up: all(any(up[i::3]) for i in range(3)))])
    assert results["P_c"] == pytest.approx([stats.poisson.cdf(2, 0.9)])
    assert results["P_d"] == pytest.approx([chance(5, lambda up: sum(up) >= 3)])
    assert (results["best"], results["demand"]) == ("b", pytest.approx(32 * 12 * 0.876))


@pytest.mark.parametrize(
    ("demand", "confidence", "short_cut", "warning"),
    [
        (25.623, 0.95, 34, ""),
        (100, 0.95, 116, "too few"),
        (10.512, 0.95, 17, "outside the range"),
        (62.5, 0.97, 78, ""),
        (10, 0.9, 13, "too few"),
        (500, 0.999, 575, "outside the range"),
    ],
)
def test_the_stock_is_exact_with_the_short_cut_beside_it(demand, confidence, short_cut, warning):
    solution = solved("spares", demand=demand, confidence=confidence)
    assert solution.sheet.steps_by_name["stock"].accepted(0) == [stats.poisson.ppf(confidence, demand), short_cut]
    page = html.working(solution)
    assert warning in page if warning else "warning" not in page


def test_only_breakers_at_a_branchs_ends_share_their_rate_with_the_common_node():
    rates = {"rate_S": 1, "rate_Q": 0.2, "rate_L": 0.03, "rate_T": 0.004}
    results = solved("power-supply", supply="шв", main="Q", reserve="L-Q-T-Q", load="S", **rates).results()
    a, b, c = 2.4, 0.1, 0.334
    assert [results[f"rate_{name}"] for name in ("common", "main", "reserve")] == pytest.approx([a, b, c])

    def reliability(t):
        return math.exp(-a * t) * (1 - math.expm1(-b * t) * math.expm1(-c * t))

    assert results["P"] == pytest.approx(reliability(1))
    assert results["mttf"] == pytest.approx(8760 * integrate.quad(reliability, 0, math.inf)[0])
    assert results["mttf_repair"] == pytest.approx(8760 / 2.4)
