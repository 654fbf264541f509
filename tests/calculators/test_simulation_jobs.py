import json

import pytest

from calculators import runs
from calculators.core.simulation.experiment import run_here
from calculators.registry import calculator_named
from jobs.models import Run, Status
from tests.jobs.samples import VISITOR, fresh, work

pytestmark = pytest.mark.django_db
PAIR = {"system": "parallel(2*exp(rate=0.002))", "t": [100], "histories": 400}


@pytest.mark.parametrize("more", [{}, {"histories": 100_000, "precision": "5%"}, {"repair": "exp(mean=100)"}])
def test_a_job_gives_the_very_results_of_a_direct_run(more):
    calculator = calculator_named("simulation")
    run = runs.start(calculator, PAIR | more, VISITOR)
    work()
    assert runs.solution_of(fresh(run)).results() == calculator.run(PAIR | more, run_here).results()


@pytest.mark.parametrize("change", [{"chunks": 1999}, {"calculator": "gone"}, {"input": {}}])
def test_a_run_that_an_upgrade_has_overtaken_fails_with_advice(change):
    run = runs.start(calculator_named("simulation"), PAIR, VISITOR)
    Run.objects.update(spec_json=json.dumps(run.spec | change))
    work()
    assert fresh(run).status == Status.FAILED
    assert "Start it again" in run.error
