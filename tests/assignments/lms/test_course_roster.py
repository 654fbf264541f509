import pytest
from django.urls import reverse

from assignments.lms.members import student_of
from assignments.lms.roster import importing
from assignments.lms.roster.importing import Fate
from assignments.roster.enrolling import edit_student, issue_code
from tests.assignments.lms.platform import LoopbackPlatform
from tests.assignments.lms.services import CourseServices
from tests.classroom import RIGHT, make_student, send


@pytest.fixture
def moodle(group):
    with LoopbackPlatform() as lms:
        yield CourseServices(lms, group)


@pytest.fixture
def address(group):
    return reverse("lms_roster", args=[group.pk])


def test_the_preview_says_what_the_import_does(moodle, group, item, address, as_teacher):
    leaver = moodle.add_student("left", "2405")
    work = send(item, leaver, RIGHT)
    moodle.members[0]["status"] = "Inactive"
    moodle.add_student("known", "2401")
    unused, used = make_student(group, "2402"), make_student(group, "2403")
    send(item, used)
    for subject, code in {"listed": "2402", "active": "2403", "blank": "", "twin1": "2407", "twin2": "2407"}.items():
        moodle.add_member(subject, code)
    moodle.add_member("new", "2408", roles=["Learner"], name="<b>Sample</b>\0 new")
    moodle.add_member("teacher", "2409", roles=["Instructor", "Learner"])

    preview = as_teacher.get(address)
    plan = preview.context["plan"]
    assert {line.member.subject: line.fate for line in plan.lines} == {
        **{"known": Fate.KNOWN, "listed": Fate.LINKED, "active": Fate.MUST_PROVE, "blank": Fate.NO_CODE},
        **{"twin1": Fate.SHARED_CODE, "twin2": Fate.SHARED_CODE, "new": Fate.ADDED},
    }
    assert plan.leavers == [leaver] and group.students.count() == 4 and "<b>Sample" not in preview.text

    for _press in range(2):
        assert as_teacher.post(address, {"shown": preview.context["shown"]}).status_code == 302
    assert group.students.filter(is_removed=False).count() == 5 and work.submissions.count() == 1
    assert student_of(moodle.course, "listed") == unused and student_of(moodle.course, "active") is None
    assert student_of(moodle.course, "new").code == "2408"


def test_a_list_that_has_changed_is_shown_again(moodle, group, address, as_teacher):
    moodle.add_member("ann", "2401")
    shown = as_teacher.get(address).context["shown"]
    moodle.add_member("bob", "2402")
    assert "has changed since the preview" in as_teacher.post(address, {"shown": shown}).text
    assert not group.students.exists()


def test_a_long_list_is_imported_in_parts(moodle, group, address, as_teacher, monkeypatch):
    monkeypatch.setattr(importing, "MAX_SECONDS", -1)
    monkeypatch.setattr(importing, "BATCH", 1)
    moodle.add_member("ann", "2401")
    moodle.add_member("bob", "2402")
    rest = as_teacher.post(address, {"shown": as_teacher.get(address).context["shown"]}, follow=True)
    assert "imported in parts" in rest.text and group.students.count() == 1
    assert as_teacher.post(address, {"shown": rest.context["shown"]}).url == reverse("group", args=[group.pk])
    assert group.students.count() == 2


def test_the_number_of_queries_does_not_grow_with_the_list(
    moodle, group, address, as_teacher, django_assert_max_num_queries
):
    moodle.page_size = 100
    for number in range(60):
        moodle.add_member(f"user{number}", f"24{number:02}")
        if number % 2:
            make_student(group, f"24{number:02}")
    with django_assert_max_num_queries(60):
        as_teacher.post(address, {"shown": as_teacher.get(address).context["shown"]})
    assert group.students.filter(user__platform_users__isnull=False, user__activation=None).count() == 60


def test_an_import_does_not_undo_a_new_code(moodle, group, address, as_teacher):
    student = moodle.add_student("ann", "2401")
    edit_student(student, student.name, "2402", group.teacher)
    issue_code(student, group.teacher)
    assert [line.fate for line in as_teacher.get(address).context["plan"].lines] == [Fate.MUST_PROVE]


@pytest.mark.parametrize(
    "second_page, advice",
    [
        ((503, {}, "Unavailable"), "did not give the whole list"),
        ((403, {}, "Forbidden"), "does not let this site read the list"),
        ((200, {}, "<html>"), "not JSON"),
        ((200, {}, '{"members": [1]}'), "not a list"),
        ((200, {}, '{"members": [{}]}'), "without user_id"),
        ((200, {"Link": '</first>; rel="next"'}, '{"members": []}'), "endless pages"),
    ],
)
def test_part_of_a_list_is_not_taken_for_the_whole(moodle, group, address, as_teacher, second_page, advice):
    first = '{"members": [{"user_id": "ann", "roles": ["Learner"], "lis_person_sourcedid": "2401"}]}'
    moodle.lms.routes["/first"] = lambda _request: (200, {"Link": '</second>; rel="next"'}, first)
    moodle.lms.routes["/second"] = lambda _request: second_page
    group.courses.update(memberships_url=f"{moodle.lms.url}/first")
    assert advice in as_teacher.post(address).text
    assert not group.students.exists()
