from tests.access.visitors import BOTH, EVERYONE, FORBIDDEN, POST, THE_TEACHER, Route

ROUTES = {
    "group_staff": Route(THE_TEACHER, "group", BOTH, assistant=FORBIDDEN),
    "remove_staff": Route(THE_TEACHER, lambda site: [site["group"], site["assistant"]], POST, assistant=FORBIDDEN),
    "invitation": Route(EVERYONE, "invitation", BOTH),
    "archive_group": Route(THE_TEACHER, "group", POST, assistant=FORBIDDEN),
    "move_student": Route(THE_TEACHER, "student", BOTH, assistant=FORBIDDEN),
    "copy_assignment": Route(THE_TEACHER, "assignment", BOTH, assistant=FORBIDDEN),
    "guide": Route(EVERYONE),
}
