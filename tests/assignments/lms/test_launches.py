"""Who a launch lets in, and as whom."""

import json
import re
import time
from datetime import timedelta
from urllib.parse import parse_qsl, urlsplit

import jwt
import pytest
from django.contrib.auth import SESSION_KEY
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode

from accounts import students as accounts
from accounts import teachers
from accounts.models import ActivationCode, User
from assignments import locks
from assignments.lms import launches
from assignments.lms.members import student_of
from assignments.lms.models import Course, FormerUser, Launch, Link, Platform, PlatformUser
from assignments.marks import paper_entry
from assignments.models import Group, Student
from assignments.roster import enrolling, moving
from reliability_web.student_data.erasing import erase
from reliability_web.student_data.joining import join
from tests.assignments.lms.platform import CLAIM, CLIENT, INSTRUCTOR, Click, LoopbackPlatform, key_pair
from tests.classroom import PASSWORD, RIGHT, make_assignment, make_group, make_student, send

ENTER, LAUNCH = "/lti/enter/", "/lti/launch/"
FRAME, OWN_PAGE = {"Sec-Fetch-Dest": "iframe"}, {"Sec-Fetch-Site": "same-origin"}
TEACHER = {"subject": "teacher-1", "role": INSTRUCTOR, "code": ""}


@pytest.fixture
def lms(db):
    with LoopbackPlatform() as lms:
        lms.platform = lms.register()
        yield lms


@pytest.fixture
def course(lms, assignment):
    return bound(lms, assignment)


def bound(lms, assignment, context_id="course-1"):
    course = lms.platform.courses.create(deployment_id="1", context_id=context_id, group=assignment.group)
    course.links.create(resource_link_id="link-1", assignment=assignment)
    return course


class Browser(Client):
    def begin(self, lms, headers=None, **click):
        sent_to = self.get(lms.address_of(Click(**click)), headers=headers).url
        return lms.launch_for(dict(parse_qsl(urlsplit(sent_to).query)))

    def click(self, lms, headers=None, **click):
        self.page = self.post(LAUNCH, self.begin(lms, headers, **click), headers=headers, follow=True)
        return self

    def fill(self, headers=None, **fields):
        ticket = re.search('name="ticket" value="(.*?)"', self.page.text)[1]
        self.page = self.post(ENTER, {"ticket": ticket} | fields, headers=headers, follow=True)
        return self

    @property
    def account(self):
        return User.objects.filter(pk=self.session.get(SESSION_KEY)).first()


def with_password(student):
    accounts.activate(student.user.activation, PASSWORD)
    return student


def test_a_student_clicks_and_is_in_their_work(lms, course, assignment):
    browser = Browser().click(lms, claims={f"{CLAIM}launch_presentation": {"locale": "uk-UA"}})
    student = course.group.students.get()
    assert (student.name, student.code, student.user) == ("Sample learner", "2405", browser.account)
    assert browser.page.redirect_chain[-1][0] == f"/assignments/#assignment-{assignment.pk}"
    assert '<html lang="uk">' in browser.page.text and not ActivationCode.objects.exists()
    course.refresh_from_db()
    assert (course.line_items_url, course.memberships_url) == (f"{lms.url}/items?type_id=1", f"{lms.url}/members")
    assert course.links.get().line_item_url == f"{lms.url}/items/link-1?type_id=1"
    assert list(Launch.objects.values_list("subject", "message")) == [("", {})]


def resigned(lms, form, key="platform", algorithm="RS256", **changes):
    claims = jwt.decode(form["id_token"], options={"verify_signature": False}) | changes
    claims = {name: value for name, value in claims.items() if value is not None}
    secret = {"RS256": key_pair(key)[0], "HS256": "a" * 32, "none": None}[algorithm]
    return form | {"id_token": jwt.encode(claims, secret, algorithm, {"kid": lms.conf.get_jwks()["keys"][0]["kid"]})}


def test_a_launch_that_is_wrong_in_one_thing_is_refused(lms, course):
    browser, now = Browser(), int(time.time())
    form = browser.begin(lms)
    faults = [
        ({"key": "stranger"}, "Signature verification failed"),
        *(({"algorithm": name}, "alg") for name in ("none", "HS256")),
        ({"exp": now - 120}, "out of date"),
        ({"iat": now + 3600}, "out of date"),
        ({"exp": None}, "exp"),
        ({"aud": "other"}, "Audience"),
        ({"aud": [CLIENT, "other"]}, "(aud)"),
        ({"azp": "other"}, "(aud)"),
        ({"iss": "https://other.example"}, "issuer"),
        ({"nonce": "other"}, "(nonce)"),
        ({"sub": ""}, "sub"),
        ({"sub": "x" * 256}, "sub"),
        ({f"{CLAIM}deployment_id": "2"}, "deployment_id 2"),
        ({f"{CLAIM}version": "1.1"}, "version"),
        ({f"{CLAIM}message_type": "Other"}, "message_type"),
        ({f"{CLAIM}resource_link": []}, "was refused"),
        ({f"{CLAIM}roles": 5}, "roles"),
        ({f"{CLAIM}context": None}, "inside a course"),
    ]
    for changes, reason in faults:
        response = browser.post(LAUNCH, resigned(lms, form, **changes))
        assert response.status_code == 400 and reason in re.search('role="alert">(.*)', response.text)[1], changes
    for broken in (
        {"state": form["state"] + "x"},
        {"id_token": "a.b.c"},
        {"id_token": ""},
        {"id_token": urlsafe_base64_encode(json.dumps({"alg": "RS256", "crit": ["\ud800"]}).encode()) + ".e30.AAAA"},
        {"error": "login_required"},
    ):
        assert browser.post(LAUNCH, form | broken).status_code == 400
    assert not Launch.objects.exists()
    browser.post(LAUNCH, resigned(lms, form, aud=[CLIENT], **{f"{CLAIM}custom": []}), follow=True)
    assert browser.account and [each.path for each in lms.seen] == ["/keys"]


def test_a_launch_works_once_and_only_in_the_browser_that_began_it(lms, course, monkeypatch):
    browser, other = Browser(), Browser()
    form = browser.begin(lms)
    address = browser.post(LAUNCH, form).url
    assert other.get(address).status_code == 400 and other.account is None
    assert browser.get(address).status_code == 302
    assert [browser.post(LAUNCH, form).status_code, browser.get(address).status_code] == [400, 400]
    monkeypatch.setattr(launches, "LOGIN_LIFE", timedelta(seconds=-1))
    assert other.click(lms).page.status_code == 400


def test_of_two_processes_one_accepts_a_launch(at_once):
    with LoopbackPlatform() as lms:
        lms.register()
        form = Browser().begin(lms)
        assert sorted(at_once(lambda _: Client().post(LAUNCH, form).status_code, 2)) == [302, 400]


def test_a_new_key_is_fetched_and_a_known_one_outlasts_an_outage(lms, course):
    assert Browser().click(lms).account
    private, public = key_pair("stranger")
    lms.registration.set_platform_private_key(private).set_platform_public_key(public)
    Platform.objects.update(key_set_at=timezone.now() - timedelta(minutes=1))
    assert Browser().click(lms).account
    del lms.routes["/keys"]
    Platform.objects.update(key_set_at=timezone.now() - timedelta(hours=2))
    assert Browser().click(lms).account


def test_a_frame_gets_no_cookie_and_hands_over_to_a_tab(lms, course):
    browser = Browser().click(lms, FRAME)
    policy = browser.page["Content-Security-Policy"]
    assert f"frame-ancestors {lms.url}" in policy and "X-Frame-Options" not in browser.page and not browser.cookies
    page = browser.page
    assert browser.fill({"Sec-Fetch-Site": "cross-site"}).page.status_code == 400
    browser.page = page
    assert browser.fill(OWN_PAGE).account
    assert "frame-ancestors 'none'" in browser.page["Content-Security-Policy"]
    assert [each["Cross-Origin-Opener-Policy"] for each in (page, browser.page)] == ["unsafe-none", "same-origin"]
    assert Browser().post(LAUNCH, Browser().begin(lms, FRAME)).status_code == 400


def test_a_missing_code_is_asked_once_and_the_teachers_correction_stays(lms, course):
    browser = Browser().click(lms, code="")
    assert "at least one digit" in browser.fill(student_code="abc").page.text
    student = browser.fill(student_code=" 2447 ").account.enrolments.get()
    enrolling.edit_student(student, student.name, "2448", course.group.teacher)
    assert Browser().click(lms, code="9999").account.enrolments.get().code == "2448"


def test_an_unused_line_of_the_list_goes_to_the_id_number_but_not_to_a_typed_code(lms, course, student):
    assert "already in this group" in Browser().click(lms, code="").fill(student_code="2405").page.text
    assert Browser().click(lms).account == student.user and not ActivationCode.objects.exists()
    assert Browser().click(lms, subject="twin").account is None


def test_a_used_account_needs_its_password_or_code(lms, course, student):
    outsider = with_password(make_student(make_group("other"), "77"))
    browser = Browser().click(lms, name=with_password(student).name)
    assert "is wrong" in browser.fill(username="2405", password="guess").page.text
    assert "not in the list" in browser.fill(username=outsider.code, password=PASSWORD).page.text
    assert browser.fill(username="2405", password=PASSWORD).account == student.user

    owner = Browser().click(lms, subject="owner")
    assert "another user" in owner.fill(username="2405", password=PASSWORD).page.text
    enrolling.issue_code(student, course.group.teacher)
    assert owner.fill(code=ActivationCode.objects.get().code).account == student.user
    assert [each.get(reverse("my_assignments")).status_code for each in (owner, browser)] == [200, 302]
    assert Browser().click(lms).account is None


@pytest.mark.parametrize("way", ["activate", "join"])
def test_a_new_code_shuts_out_a_classmate_however_it_is_used(lms, course, way):
    classmate = Browser().click(lms, subject="classmate", code="").fill(student_code="2405")
    student = course.group.students.get()
    enrolling.issue_code(student, course.group.teacher)
    assert Browser().click(lms, subject="classmate").account is None  # even with that code as their ID number
    code = ActivationCode.objects.get()
    if way == "activate":
        accounts.activate(code, PASSWORD)
    else:
        assert join(with_password(make_student(make_group("other"), "77")).user, code)
    assert classmate.get(reverse("my_assignments")).status_code == 302
    assert (
        "already in this group"
        in classmate.click(lms, subject="classmate", code="").fill(student_code="2405").page.text
    )
    assert classmate.fill(student_code="2406").account.enrolments.get().code == "2406"
    login = Student.objects.get(pk=student.pk).user.username
    assert Browser().click(lms).fill(username=login, password=PASSWORD).account.username == login
    assert not FormerUser.objects.exists()


def test_a_new_code_does_not_give_a_second_line_unasked(lms, course):
    student, teacher = Browser().click(lms).account.enrolments.get(), course.group.teacher
    enrolling.edit_student(student, student.name, "2448", teacher)
    enrolling.issue_code(student, teacher)
    browser = Browser().click(lms)
    assert "for the student code 2448" in browser.page.text and course.group.students.count() == 1
    assert browser.fill(is_new="").account.enrolments.get().code == "2405"


def test_an_erased_student_starts_anew_and_the_teacher_is_told_so(lms, course, item, as_teacher):
    student = Browser().click(lms).account.enrolments.get()
    send(item, student, RIGHT)
    assert "would add them anew" in as_teacher.get(reverse("erase_student", args=[student.pk])).text
    erase(student, course.group.teacher)
    assert not Browser().click(lms).account.enrolments.get().works.exists()


def test_guessing_is_stopped_on_a_page_that_the_frame_can_show(lms, group):
    browser = Browser().click(lms, FRAME, is_choosing=True, **TEACHER)
    for number in range(10):
        browser.fill(FRAME | OWN_PAGE, username="teacher", password=f"guess {number}")
    page = browser.fill(FRAME | OWN_PAGE, username="teacher", password=PASSWORD).page
    assert page.status_code == 429 and "X-Frame-Options" not in page and not PlatformUser.objects.exists()


def test_a_namesake_gets_an_account_of_their_own(lms, course, student):
    assert Browser().click(lms, name=student.name, code="2406").account not in (None, student.user)


def test_two_courses_share_an_account_until_a_code_parts_them_and_joining_unites_them(lms, course):
    second = bound(lms, make_assignment(make_group("other"), ["c1"]), "course-2")
    account = Browser().click(lms).account
    assert Browser().click(lms, course="course-2").account == account
    enrolling.issue_code(student_of(second, "learner-1"), second.group.teacher)
    assert Browser().click(lms, course="course-2").account is None and Browser().click(lms).account == account
    assert join(account, ActivationCode.objects.get()) and not FormerUser.objects.exists()
    assert Browser().click(lms, course="course-2").account == account == PlatformUser.objects.get().user


def test_a_moved_student_follows_their_group_and_an_erased_one_leaves_nothing(lms, course, item):
    teacher = course.group.teacher
    target = Group.objects.create(teacher=teacher, name="Second")
    bound(lms, make_assignment(target, ["c1"]), "course-2")
    student = Browser().click(lms).account.enrolments.get()
    send(item, student, RIGHT)
    moved = moving.move_student(student, target, teacher)
    assert "moved to “Second”" in Browser().click(lms).page.text
    assert Browser().click(lms, course="course-2").account == moved.user
    erase(moved, teacher)
    assert not PlatformUser.objects.exists() and not Launch.objects.exclude(subject="").exists()


def test_a_click_does_not_undo_a_removal_or_a_move_of_a_student_with_no_work(lms, course):
    student, teacher = Browser().click(lms).account.enrolments.get(), course.group.teacher
    enrolling.remove_student(student)
    assert "no longer in this group" in Browser().click(lms).page.text
    enrolling.restore_student(student)
    moving.move_student(student, Group.objects.create(teacher=teacher, name="Second"), teacher)
    assert "moved to “Second”" in Browser().click(lms).page.text


def test_a_line_with_a_mark_from_paper_needs_proof(lms, course, item, student):
    paper_entry.enter(item, student, RIGHT, course.group.teacher)
    browser = Browser().click(lms)
    assert browser.account is None and "already in this group" in browser.page.text


def test_a_newcomer_locks_no_classmate(lms, course, student, monkeypatch):
    held = []
    monkeypatch.setattr(locks, "_hold", held.extend)
    assert Browser().click(lms, code="2406").account and held == [course.group]


def test_the_list_shows_who_comes_from_the_platform(lms, course, as_teacher):
    Browser().click(lms)
    page = as_teacher.get(reverse("group", args=[course.group_id])).text
    assert "Account on the learning platform" in page and ">Used<" not in page


@pytest.mark.parametrize("is_reset", [True, False])
def test_a_teachers_new_password_shuts_out_whoever_linked_the_old_one(lms, course, as_teacher, is_reset):
    teacher, fresh = course.group.teacher, "another long phrase"
    assert Browser().click(lms, **TEACHER).fill(username="teacher", password=PASSWORD).account == teacher
    if is_reset:
        teachers.use_link(teachers.new_link(teacher)[0], fresh)
    else:
        as_teacher.post(reverse("change_password"), {"current": PASSWORD, "password": fresh, "repeat": fresh})
    browser = Browser().click(lms, **TEACHER)
    assert browser.account is None and browser.fill(username="teacher", password=fresh).account == teacher


def test_roles_and_links_that_open_nothing(lms, course):
    foreign = make_assignment(make_group("other"), ["c1"])
    for click in (
        {"role": "http://purl.imsglobal.org/vocab/lis/v2/institution/person#Instructor"},
        {"is_choosing": True},
        {"course": "copied"},
        {"link": "link-2", "custom": {"assignment": str(foreign.pk)}},
    ):
        assert Browser().click(lms, **click).page.status_code == 400
    assert not Student.objects.exists()


def test_a_teacher_chooses_only_among_their_own_assignments(lms, assignment, student):
    foreign = make_assignment(make_group("other"), ["c1"])
    with_password(student)
    browser = Browser().click(lms, is_choosing=True, **TEACHER)
    assert "not a teacher" in browser.fill(username="2405", password=PASSWORD).page.text
    browser.fill(username="teacher", password=PASSWORD).fill(assignment=foreign.pk)
    assert not Course.objects.exists()
    signed = re.search('name="JWT" value="(.*?)"', browser.fill(assignment=assignment.pk).page.text)[1]
    [chosen] = lms.conf.validate_deeplinking_resp({"JWT": signed})
    column = {"scoreMaximum": 30, "label": "Sample work", "resourceId": f"assignment-{assignment.pk}"}
    assert chosen["lineItem"] == column and browser.account is None
    assert lms.conf.tool_validate_and_decode(signed)["https://purl.imsglobal.org/spec/lti-dl/claim/data"] == "opaque"

    opened = Browser().click(lms, custom=chosen["custom"], **TEACHER)
    assert opened.page.redirect_chain[-1][0] == reverse("assignment", args=[assignment.pk])
    assert Link.objects.get().resource_link_id == "link-1"
    colleague = Browser().click(lms, is_choosing=True, **TEACHER | {"subject": "teacher-2"})
    assert "invite you" in colleague.fill(username="other", password=PASSWORD).page.text


def test_a_course_used_again_next_year_takes_another_group(lms, course, assignment):
    Group.objects.update(is_archived=True)
    fresh = make_assignment(Group.objects.create(teacher=course.group.teacher, name="Next year"), ["c1"])
    stale = {"assignment": str(assignment.pk)}
    assert Browser().click(lms, custom=stale).account is None
    Browser().click(lms, custom=stale, **TEACHER).fill(username="teacher", password=PASSWORD).fill(assignment=fresh.pk)
    assert Browser().click(lms, custom=stale).page.redirect_chain[-1][0] == reverse(
        "problem", args=[fresh.items.get().pk]
    )
