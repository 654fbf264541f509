"""From an accepted launch to the student's work, or to the teacher's choice."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import translation
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from accounts.guessing import with_wait
from accounts.models import User
from accounts.spelling import folded
from assignments.lms import courses, launches, members
from assignments.lms.addresses import origins_of
from assignments.lms.forms import ChoiceForm, StudentCodeForm
from assignments.lms.message import Message
from assignments.lms.models import Course, Launch
from assignments.lms.proofs import Proof
from assignments.lms.views.pages import browser_mark, is_framed, keeps_opener, page, refused, site_address
from assignments.models import Assignment, Stage, Student
from assignments.models.roles import groups_of
from calculators.core.refusal import Refusal


@csrf_exempt  # a frame has no cookie for the usual token, and the ticket does its job
@require_http_methods(["GET", "POST"])
@never_cache
@keeps_opener
@sensitive_post_parameters()
def enter(request: HttpRequest) -> HttpResponse:
    ticket = (request.POST or request.GET).get("ticket", "")
    launch = launches.find(ticket)
    if launch is None:
        return refused(request, launches.spent())
    if launch.is_framed:
        is_same_browser = request.method == "POST" and request.headers.get("Sec-Fetch-Site") == "same-origin"
    else:
        name, value = browser_mark(launch.nonce)
        is_same_browser = constant_time_compare(request.COOKIES.get(name, ""), value)
    if not is_same_browser:
        advice = Refusal("The browser did not keep this site’s cookie. Allow it, and open the link in a new window.")
        return refused(request, advice)
    return Visit(request, launch, ticket).answer()


class Visit:
    """Each request starts from the top, and stops at the first thing that has yet to be asked."""

    def __init__(self, request: HttpRequest, launch: Launch, ticket: str) -> None:
        self.request, self.launch, self.ticket = request, launch, ticket
        self.platform, self.message = launch.platform, Message.model_validate(launch.message)
        spoken = self.message.locale[:2].lower()
        is_chosen = settings.LANGUAGE_COOKIE_NAME in request.COOKIES
        self.language = spoken if spoken in dict(settings.LANGUAGES) and not is_chosen else ""

    def answer(self) -> HttpResponse:
        if self.language:
            translation.activate(self.language)
        try:
            if not (self.message.is_teacher or (self.message.is_learner and not self.message.is_choice)):
                raise Refusal("Your role in the course does not allow this.")
            if is_framed(self.request) and not self.message.is_choice:
                return self._page("open")
            course = courses.course_of(self.platform, self.message)
            return self._as_teacher(course) if self.message.is_teacher else self._as_student(course)
        except Refusal as refusal:
            return refused(self.request, refusal, origins_of(self.platform))

    def _as_student(self, course: Course | None) -> HttpResponse:
        link = course and courses.link_of(course, self.message)
        if not (course and link):
            raise Refusal("This link has no assignment yet. Ask your teacher to open it and choose one.")
        student = members.student_of(course, self.message.subject) or self._enrol(course)
        if isinstance(student, HttpResponse):
            return student
        if student.moved_to:
            raise Refusal("You have been moved to “%(group)s”. Use its course.", group=student.moved_to.group.name)
        if student.is_removed:
            raise Refusal("You are no longer in this group. If that is a mistake, tell your teacher.")
        response = self._sign_in(student.user, _work_address(link.assignment))
        if not link.assignment.is_published:
            messages.info(self.request, _("Your teacher has not published this assignment yet."))
        return response

    def _enrol(self, course: Course) -> Student | HttpResponse:
        if course.group.is_archived:
            raise Refusal("This link has no assignment yet. Ask your teacher to open it and choose one.")
        message, posted = self.message, self.request.POST
        proof = Proof(self.request, self.platform, message)
        if student := proof.of_student(course.group):
            return student
        is_typed = not members.is_code(message.code)
        form = StudentCodeForm(posted if "student_code" in posted else None)
        code = form.cleaned_data["student_code"] if is_typed and form.is_valid() else message.code
        # One whose account got a new code chooses between it and a line of their own, lest they get two by accident.
        former = members.former_users(course).filter(subject=message.subject).select_related("student").first()
        has_other = not is_typed and former and folded(former.student.code) != folded(code)
        taken = ""
        try:
            if not proof.is_offered and (is_typed or not former or "is_new" in posted):
                return members.enrol_member(course, message.subject, message.person, code, is_typed=is_typed)
        except members.NoCode:
            pass
        except members.CodeTaken:
            taken = code
        context = {"taken": taken, "former": former, "other_code": code if has_other and not taken else ""}
        return self._ask("student", proof, form=form if is_typed else None, group=course.group, **context)

    def _as_teacher(self, course: Course | None) -> HttpResponse:
        proof = Proof(self.request, self.platform, self.message)
        known = members.accounts_of(self.platform, self.message.subject).filter(is_teacher=True)
        teacher = proof.of_teacher() if proof.is_offered else known.first()
        if teacher is None:
            return self._ask("teacher", proof)
        if course and not course.group.is_archived:
            if course.group not in groups_of(teacher, assistant=not self.message.is_choice):
                text = _("This course is linked to “%(group)s”. Ask that group’s teacher to invite you as a colleague.")
                proof.fault = text % {"group": course.group.name}
                return self._ask("teacher", proof)  # they may have another account
            if not self.message.is_choice and (link := courses.link_of(course, self.message)):
                return self._sign_in(teacher, reverse("assignment", args=[link.assignment_id]))
        return self._choose(course, teacher, proof)

    def _choose(self, course: Course | None, teacher: User, proof: Proof) -> HttpResponse:
        posted = self.request.POST
        form = ChoiceForm(courses.choices(course, teacher), posted if "assignment" in posted else None)
        if not form.is_valid():
            is_first = course is None or course.group.is_archived
            return self._ask("choose", proof, form=form, teacher=teacher, is_first=is_first)
        link = courses.choose(self.platform, self.message, form.cleaned_data["assignment"])
        if not self.message.is_choice:
            return self._sign_in(teacher, reverse("assignment", args=[link.assignment_id]))
        signed = courses.signed_choice(link, self.message, site_address(self.request) + reverse("lti_launch"))
        return self._page("chosen", posts_back=True, signed=signed)

    def _sign_in(self, user: User, address: str) -> HttpResponse:
        with transaction.atomic():
            if not launches.spend(self.launch):
                raise launches.spent()
            login(self.request, user, backend="django.contrib.auth.backends.ModelBackend")
        response = redirect(address)
        response.delete_cookie(browser_mark(self.launch.nonce)[0], path=reverse("lti_enter"))
        if self.language:
            response.set_cookie(settings.LANGUAGE_COOKIE_NAME, self.language, settings.LANGUAGE_COOKIE_AGE)
        return response

    def _ask(self, name: str, proof: Proof, **context: Any) -> HttpResponse:
        response = self._page(name, proof=proof, **context)
        return with_wait(response, proof.wait) if proof.wait else response

    def _page(self, name: str, **context: Any) -> HttpResponse:
        context |= {"ticket": self.ticket, "platform": self.platform, "launch": self.message}
        return page(self.request, name, origins_of(self.platform), **context)


def _work_address(assignment: Assignment) -> str:
    items = list(assignment.items.values_list("pk", flat=True))
    if len(items) == 1 and assignment.stage() not in (Stage.DRAFT, Stage.UPCOMING):
        return reverse("problem", args=items)
    return f"{reverse('my_assignments')}#assignment-{assignment.pk}"
