from assignments.models import Work
from calculators import runs
from calculators.registry import calculators
from jobs.owners import Owner
from tests.access.visitors import EVERYONE, HIDDEN, IN, POST, Route

THE_OWNER = (HIDDEN, IN, HIDDEN, HIDDEN, HIDDEN, HIDDEN)


def students_run(site):
    simulation, student = calculators()["simulation"], Work.objects.get(pk=site["work"]).student
    return [runs.start(simulation, simulation.examples[0].input, Owner(student.user_id)).pk]


ROUTES = {
    "runs": Route(EVERYONE),
    "runs_csv": Route(EVERYONE),
    "run": Route(THE_OWNER, students_run),
    "run_csv": Route(THE_OWNER, students_run),
    "cancel_run": Route(THE_OWNER, students_run, POST),
    "run_api": Route(THE_OWNER, students_run, ("get", "delete")),
}
