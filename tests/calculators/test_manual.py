import math
import re
import runpy
from pathlib import Path

import pytest

from calculators.render.html import working

PAGE = Path(__file__).parents[2] / "docs" / "adding-a-calculator.md"


def test_the_calculator_in_the_manual_solves_its_example(tmp_path):
    [source] = re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    module = tmp_path / "mission.py"
    module.write_text(source, encoding="utf-8")
    calculator = runpy.run_path(str(module))["CALCULATOR"]
    solution = calculator.run(calculator.examples[0].input)
    assert solution.results() == pytest.approx({"mttf": 1000, "t": -1000 * math.log(0.9)})
    assert r"\ln(0.9)" in working(solution)
