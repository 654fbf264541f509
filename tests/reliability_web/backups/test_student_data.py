import json
from io import BytesIO
from zipfile import ZipFile

import pytest
from axes.models import AccessAttempt
from django.apps import apps
from django.contrib.sessions.models import Session
from django.urls import reverse

from accounts.models import User
from assignments import runs
from assignments.models import Group, LogEntry, Role, Student, Work
from assignments.roster import enrolling, moving
from jobs.owners import Owner
from reliability_web.student_data.finding import rows_of
from tests.assignments.attachments.samples import PDF
from tests.classroom import client_of, make_group, make_student
from tests.reliability_web.backups import sample_site


def everything():
    return repr([list(model._base_manager.values()) for model in apps.get_models()])


def test_a_moved_student_is_exported_and_then_erased_without_trace(transactional_db):
    student = sample_site.build()
    teacher, first = student.group.teacher, Group.objects.get(name="Sample group")
    browser, erase = client_of(teacher), reverse("erase_student", args=[student.pk])
    client_of(student.user)
    enrolling.edit_student(student, "Зразковий Інший", "2405", teacher)
    for login in ("2405", "2447"):
        AccessAttempt.objects.create(username=login, failures_since_start=1)

    with ZipFile(BytesIO(browser.get(reverse("export_student", args=[student.pk])).getvalue())) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    counts = {name.removesuffix(".jsonl"): data.count(b"\n") for name, data in files.items() if ".jsonl" in name}
    assert counts == {
        **dict.fromkeys(["assessments", "attachments", "personal_terms", "runs", "saved_systems", "practice"], 1),
        **{"lock_outs": 1, "failed_sign_ins": 0, "sign_ins": 0, "activation": 1},
        **{"marks_sent": 0, "launches": 1, "platform_users": 1, "former_platform_users": 1},
        **{"attempts": 2, "works": 3, "log": 6, "enrolments": 2, "accounts": 1},
    }
    assert [data for name, data in files.items() if name.startswith("attachments/")] == [PDF]
    enrolments = map(json.loads, files["enrolments.jsonl"].splitlines())
    assert [row["moved_user_id"] for row in enrolments] == [
        student.user_id,
        None,
    ]
    assert len(json.loads(files["about.json"])["items"]) == 3
    for withheld in (student.user.password, student.user.activation.code, "Sample classmate"):
        assert withheld.encode() not in b"".join(files.values())

    marks = sample_site.facts()["marks"]
    runs.start_mark_sheet(student.group, "pdf", Owner(teacher.pk))
    assert "Nothing was erased" in browser.post(erase, {"code": "2447"}).text
    assert browser.post(erase, {"code": " 2405 "}).url == reverse("group", args=[student.group_id])
    left = sample_site.facts()
    assert left["marks"] == {name: points for name, points in marks.items() if not name.endswith("2405")}
    assert (left["runs"], left["systems"], left["practice"], len(left["attachments"])) == ([], [], [], 1)
    assert [trace for trace in ("Зразковий", "'2405", "Перевірено") if trace in everything()] == []
    assert (Session.objects.count(), AccessAttempt.objects.get().username) == (1, "2447")
    assert "A student’s data erased" in browser.get(reverse("audit_log", args=[first.pk])).text


def test_the_log_of_a_group_left_without_work_is_found_but_not_a_namesakes(db):
    first = make_group()
    teacher = first.teacher
    student, namesake = make_student(first, "01", "First name"), make_student(first, "02", "First name")
    enrolling.edit_student(student, "Second name", "01", teacher)
    enrolling.edit_student(namesake, "First name", "03", teacher)
    student = moving.move_student(student, Group.objects.create(teacher=teacher, name="Second"), teacher)
    assert set(rows_of(student)["log"]) == set(LogEntry.objects.all()) - {LogEntry.objects.get(student=namesake)}


@pytest.mark.parametrize("route", ["export_student", "erase_student"])
def test_work_in_another_teachers_group_is_out_of_reach(db, route):
    earlier, present = make_group("earlier"), make_group("present")
    student = make_student(present)
    Student.objects.filter(pk=make_student(earlier).pk).update(user=student.user)
    earlier.staff.create(user=present.teacher, role=Role.ASSISTANT)
    send = getattr(client_of(present.teacher), "post" if route == "erase_student" else "get")
    assert "also has work in" in send(reverse(route, args=[student.pk]), {"code": "2405"}, follow=True).text
    assert Student.objects.count() == 2


def test_no_table_that_can_refer_to_a_student_is_overlooked(db):
    covered = {rows.model for rows in rows_of(make_student(make_group())).values()}
    relations = (each for model in (User, Student, Work) for each in model._meta.get_fields(include_hidden=True))
    referring = {each.related_model for each in relations if each.auto_created and not each.concrete}
    teachers_only = {"Group", "Staff", "Invitation", "TeacherLink", "OwnProblem"}
    assert {model.__name__ for model in referring - covered} == teachers_only
