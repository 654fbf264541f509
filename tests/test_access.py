"""Who may reach each route. A new route fails here until it has a row."""

from dataclasses import dataclass

import pytest
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from accounts import teachers
from accounts.models import ActivationCode
from assignments import attempts
from assignments.models import Assignment, Group, Item, Student, Submission, Work
from tests.classroom import RIGHT, SLIPPED, client_of, make_assignment, make_group, make_student

VISITORS = ("anonymous", "student", "classmate", "outside student", "teacher", "another teacher")
IN, SIGN_IN, FORBIDDEN, HIDDEN = "let in", "sent to sign in", 403, 404

EVERYONE = (IN, IN, IN, IN, IN, IN)
SIGNED_IN = (SIGN_IN, IN, IN, IN, IN, IN)
STUDENTS = (SIGN_IN, IN, IN, IN, FORBIDDEN, FORBIDDEN)
THE_GROUP = (SIGN_IN, IN, IN, HIDDEN, FORBIDDEN, FORBIDDEN)
TEACHERS = (SIGN_IN, FORBIDDEN, FORBIDDEN, FORBIDDEN, IN, IN)
THE_TEACHER = (SIGN_IN, FORBIDDEN, FORBIDDEN, FORBIDDEN, IN, HIDDEN)


@dataclass
class Route:
    expected: tuple
    argument: str = ""
    methods: tuple = ("get",)


POST, BOTH = ("post",), ("get", "post")
ROUTES = {
    "home": Route(EVERYONE),
    "health": Route(EVERYONE),
    "set_language": Route(EVERYONE, methods=POST),
    "catalogue": Route(EVERYONE),
    "calculator": Route(EVERYONE, "calculator"),
    "calculator_api": Route(EVERYONE, "calculator", POST),
    "sign_in": Route(EVERYONE, methods=BOTH),
    "sign_out": Route(EVERYONE, methods=POST),
    "activate": Route(EVERYONE, methods=BOTH),
    "teacher_link": Route(EVERYONE, "token", BOTH),
    "change_password": Route(SIGNED_IN, methods=BOTH),
    "my_assignments": Route(STUDENTS),
    "problem": Route(THE_GROUP, "item", BOTH),
    "save_draft": Route(THE_GROUP, "item", POST),
    "groups": Route(TEACHERS, methods=BOTH),
    "group": Route(THE_TEACHER, "group"),
    "edit_group": Route(THE_TEACHER, "group", BOTH),
    "delete_group": Route(THE_TEACHER, "group", POST),
    "add_students": Route(THE_TEACHER, "group", BOTH),
    "activation_codes": Route(THE_TEACHER, "group"),
    "new_assignment": Route(THE_TEACHER, "group", BOTH),
    "edit_student": Route(THE_TEACHER, "student", BOTH),
    "new_activation_code": Route(THE_TEACHER, "student", POST),
    "remove_student": Route(THE_TEACHER, "student", POST),
    "restore_student": Route(THE_TEACHER, "student", POST),
    "assignment": Route(THE_TEACHER, "assignment"),
    "edit_assignment": Route(THE_TEACHER, "assignment", BOTH),
    "publish_assignment": Route(THE_TEACHER, "assignment", POST),
    "withdraw_assignment": Route(THE_TEACHER, "assignment", POST),
    "delete_assignment": Route(THE_TEACHER, "assignment", POST),
    "gradebook": Route(THE_TEACHER, "assignment"),
    "tolerances": Route(THE_TEACHER, "item", BOTH),
    "preview": Route(THE_TEACHER, "item", BOTH),
    "preview_reading": Route(THE_TEACHER, "item", POST),
    "student_work": Route(THE_TEACHER, "work"),
}


def route_names(patterns):
    for pattern in patterns:
        yield from route_names(pattern.url_patterns) if isinstance(pattern, URLResolver) else [pattern.name]


@pytest.fixture
def site(db):
    group, other_group = make_group(), make_group("colleague")
    student, assignment = make_student(group, name="Sample owner"), make_assignment(group, ["c1"])
    work = attempts.issue(assignment.items.get(), student)
    attempts.submit(work, SLIPPED)
    others = [make_student(group, "2406").user, make_student(other_group).user, group.teacher, other_group.teacher]
    clients = dict(zip(VISITORS, [Client(), *map(client_of, [student.user, *others])], strict=True))
    arguments = {"group": group.pk, "student": student.pk, "assignment": assignment.pk, "item": work.item_id}
    return clients, arguments | {"work": work.pk, "calculator": "system", "token": teachers.issue_link().split("/")[-2]}


def stored():
    models = (Group, Student, ActivationCode, Assignment, Item, Work, Submission)
    return [list(model.objects.order_by("pk").values()) for model in models]


def reception(response):
    if response.status_code == 302 and response.url.startswith(reverse("sign_in")):
        return SIGN_IN
    return IN if response.status_code in (200, 302, 400) else response.status_code  # 400: let in, with an empty form


def test_every_route_has_a_row():
    assert sorted(route_names(get_resolver().url_patterns), key=str) == sorted(ROUTES)


@pytest.mark.parametrize(("name", "method"), [(name, method) for name in ROUTES for method in ROUTES[name].methods])
def test_a_route_lets_in_only_those_it_should(site, name, method):
    clients, arguments = site
    route = ROUTES[name]
    address = reverse(name, args=[arguments[route.argument]] if route.argument else [])
    for visitor, expected in zip(VISITORS, route.expected, strict=True):
        before = stored()
        assert reception(getattr(clients[visitor], method)(address)) == expected, visitor
        if expected != IN:
            assert stored() == before, visitor


def test_a_classmate_at_the_same_address_has_work_of_their_own(site):
    clients, arguments = site
    address = reverse("problem", args=[arguments["item"]])
    assert SLIPPED["P"] not in clients["classmate"].get(address).text
    clients["classmate"].post(address, RIGHT)
    work = Work.objects.get(pk=arguments["work"])
    assert (work.draft, work.submissions.count()) == (SLIPPED, 1)


def test_another_teacher_does_not_see_the_group_listed(site):
    clients, arguments = site
    link = f'href="{reverse("group", args=[arguments["group"]])}"'
    assert link in clients["teacher"].get(reverse("groups")).text
    assert link not in clients["another teacher"].get(reverse("groups")).text
