import pytest

from calculators.render.html import working
from calculators.topics.parts_count import CALCULATOR

PARTS = "other:2:0.001; other:3:0.002"


def test_without_a_time_there_is_no_reliability():
    solution = CALCULATOR.run({"parts": PARTS})
    assert solution.results() == pytest.approx({"rate": 0.008, "mttf": 125, "mean_rate": 0.0016})
    assert "e^{" not in working(solution)


def test_zero_is_a_time():
    assert CALCULATOR.run({"parts": PARTS, "t": 0}).results()["P"] == 1
