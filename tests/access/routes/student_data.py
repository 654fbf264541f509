from tests.access.visitors import BOTH, THE_TEACHER, Route

ROUTES = {
    "export_student": Route(THE_TEACHER, "student"),
    "erase_student": Route(THE_TEACHER, "student", BOTH),
}
