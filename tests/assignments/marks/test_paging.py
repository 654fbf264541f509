from decimal import Decimal

import pytest
from django.urls import reverse

from assignments.marks.overrides import set_override
from assignments.roster import paging
from tests.classroom import client_of, make_assignment, make_group, make_student

NAMES = ["Антонова Анна", "Борисов Борис", "Волкова Анна"]


@pytest.mark.parametrize("route", ["gradebook", "mark_sheet"])
def test_a_large_group_is_paged_and_searched_but_exported_whole(db, monkeypatch, route):
    monkeypatch.setattr(paging, "PAGE_SIZE", 2)
    group = make_group()
    students = [make_student(group, f"240{number}", name) for number, name in enumerate(NAMES)]
    assignment = make_assignment(group, ["c1"])
    set_override(assignment.items.get(), students[2], actor=group.teacher, points=Decimal("7.25"), comment="")
    client, owner = client_of(group.teacher), assignment if route == "gradebook" else group

    def page(**query):
        return client.get(reverse(route, args=[owner.pk]), query).text

    def listed(**query):
        text = page(**query)
        return [name for name in NAMES if name in text]

    assert listed() == listed(page="x") == NAMES[:2]
    assert listed(page=2) == listed(page=99) == listed(find="анна 2402") == NAMES[2:]
    assert listed(page="all") == NAMES
    assert 'href="?page=all"' in page(page=2) and "data-print" not in page(page=2)
    assert "data-print" in page(page="all") and "data-print" in page(find="анна")
    assert "7.25" in page(page=2)
    assert listed(find="АННА") == [NAMES[0], NAMES[2]]
    assert "No such students" in page(find="Глеб")
    exported = client.get(reverse(f"export_{route}", args=[owner.pk, "csv"]), {"page": 2}).text
    assert all(name in exported for name in NAMES)


def test_slips_are_paged_and_work_to_mark_is_offered_on_every_page(db, monkeypatch):
    monkeypatch.setattr(paging, "PAGE_SIZE", 2)
    group = make_group()
    *_, last = (make_student(group, f"240{number}", name) for number, name in enumerate(NAMES))
    client, slips = client_of(group.teacher), reverse("activation_codes", args=[group.pk])
    assert str(last.user.activation) not in client.get(slips).text
    assert str(last.user.activation) in client.get(slips, {"page": "all"}).text
    for problem, is_offered in [("c1", False), ("c1-full", True)]:
        gradebook = reverse("gradebook", args=[make_assignment(group, [problem]).pk])
        assert ("Work to mark" in client.get(gradebook).text) == is_offered
