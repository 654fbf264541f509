from tests.access.routes.runs import THE_OWNER, students_run
from tests.access.visitors import BOTH, EVERYONE, POST, Route

ROUTES = {
    "calculator_report": Route(EVERYONE, lambda site: ["simulation", "docx"], BOTH),
    "run_report": Route(THE_OWNER, lambda site: [*students_run(site), "pdf"]),
    "table_xlsx": Route(EVERYONE, methods=POST),
}
