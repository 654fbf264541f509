"""Who may reach each route. A new route fails here until it has a row in `routes`."""

from importlib import import_module
from pathlib import Path

import pytest
from django.apps import apps
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from accounts import teachers
from accounts.models import User
from assignments import attempts, staff
from assignments.models import Role, Work
from tests.access.visitors import IN, SIGN_IN, VISITORS
from tests.classroom import RIGHT, SLIPPED, client_of, make_assignment, make_group, make_student

ROUTES = {
    name: route
    for path in sorted(Path(__file__).parent.glob("routes/*.py"))
    for name, route in import_module(f"tests.access.routes.{path.stem}").ROUTES.items()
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
    for role in Role:
        user = User.objects.create_user(f"staff-{role}", f"Sample {role}", is_teacher=True)
        group.staff.create(user=user, role=role)
        clients[role.value] = client_of(user)
    arguments = {"group": group.pk, "student": student.pk, "assignment": assignment.pk, "item": work.item_id}
    arguments |= {"assistant": user.pk, "invitation": staff.invite(group, Role.ASSISTANT, group.teacher)}
    return clients, arguments | {"work": work.pk, "calculator": "system", "token": teachers.issue_link().split("/")[-2]}


def stored():
    models = [model for model in apps.get_models() if model._meta.app_label != "sessions"]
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
    if callable(route.argument):
        address = reverse(name, args=route.argument(arguments))
    else:
        address = reverse(name, args=[arguments[route.argument]] if route.argument else [])
    before = stored()
    for visitor, expected in route.receptions(method).items():
        with transaction.atomic():  # each visitor meets the same site
            met = reception(getattr(clients[visitor], method)(address))
            assert met == expected, visitor
            assert met == IN or stored() == before, visitor
            transaction.set_rollback(True)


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
