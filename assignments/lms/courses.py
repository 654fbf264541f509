"""Which group a course is, and which assignment a link in it opens."""

import secrets

from django.db.models import QuerySet
from pylti1p3.deep_link import DeepLink
from pylti1p3.deep_link_resource import DeepLinkResource
from pylti1p3.lineitem import LineItem

from accounts.models import User
from assignments.lms.keys import registration_with
from assignments.lms.message import Message
from assignments.lms.models import Course, Link, Platform
from assignments.lms.outbox.models import Column
from assignments.locks import group_locked
from assignments.models import Assignment
from assignments.models.roles import groups_of
from calculators.core.refusal import Refusal

RETURN_DATA = "https://purl.imsglobal.org/spec/lti-dl/claim/data"


def course_of(platform: Platform, message: Message) -> Course | None:
    """Its title and addresses are brought up to date."""
    course = platform.courses.filter(**_identity(message)).select_related("group").first()
    if course:
        told = {"title": message.course_title[:200], "scopes": message.scopes}
        _update(course, **told, line_items_url=message.line_items_url, memberships_url=message.memberships_url)
    return course


def link_of(course: Course, message: Message) -> Link | None:
    """A link that deep linking made names its assignment, which counts only if it is in the course's own group."""
    link = course.links.filter(resource_link_id=message.resource_link_id).first()
    if message.assignment and (link is None or str(link.assignment_id) != message.assignment):
        named = [each for each in course.group.assignments.all() if str(each.pk) == message.assignment]
        link = _point(course, message.resource_link_id, named[0]) if named else link
    if link:
        _update(link, line_item_url=message.line_item_url)
    return link


def choices(course: Course | None, teacher: User) -> QuerySet[Assignment]:
    """A course keeps its group until that is archived, as when the course is used again next year."""
    groups = groups_of(teacher).filter(is_archived=False)
    if course and not course.group.is_archived:
        groups = groups.filter(pk=course.group_id)
    return (
        Assignment.objects.filter(group__in=groups).select_related("group").order_by("group__name", "group", "due_at")
    )


def choose(platform: Platform, message: Message, assignment: Assignment) -> Link:
    with group_locked(assignment.group_id, assignment):
        platform.courses.filter(**_identity(message), group__is_archived=True).delete()
        course, _ = platform.courses.get_or_create(**_identity(message), defaults={"group": assignment.group})
        if course.group_id != assignment.group_id:
            raise Refusal("This course has just been linked to another group. Open it again.")
        course = course_of(platform, message) or course
        if message.is_choice:
            return course.links.filter(assignment=assignment).first() or course.links.create(assignment=assignment)
        link = _point(course, message.resource_link_id, assignment)
        _update(link, line_item_url=message.line_item_url)
        return link


def signed_choice(link: Link, message: Message, launch_url: str) -> str:
    """The deep linking response."""
    assignment = link.assignment
    resource = DeepLinkResource().set_url(launch_url).set_title(assignment.title)
    resource.set_custom_params({"assignment": str(assignment.pk)})
    if maximum := float(sum(item.maximum for item in assignment.items.all())):
        column = LineItem().set_score_maximum(maximum).set_label(assignment.title)
        resource.set_lineitem(column.set_resource_id(link.resource_id))
    reply = DeepLink(registration_with(link.course.platform), message.deployment_id, {"data": message.return_data})
    claims = reply.get_message_jwt([resource])
    claims["nonce"] = secrets.token_urlsafe(24)  # the library's holds the machine's hardware address
    if message.return_data is None:
        del claims[RETURN_DATA]
    return reply.encode_jwt(claims)


def _identity(message: Message) -> dict[str, str]:
    return {"deployment_id": message.deployment_id, "context_id": message.context_id}


def _point(course: Course, resource_link_id: str, assignment: Assignment) -> Link:
    """An activity keeps its link, and so the record of its column: the outbox then replaces the old marks."""
    with group_locked(course.group_id):
        unopened = course.links.filter(assignment=assignment, resource_link_id="")
        link = course.links.filter(resource_link_id=resource_link_id).first()
        if link and link.assignment_id != assignment.pk:
            unopened.delete()
            Column.objects.filter(link=link).update(is_stopped=False)
        link = link or unopened.first() or Link(course=course)
        link.assignment, link.resource_link_id = assignment, resource_link_id
        link.save()
        return link


def _update(row: Course | Link, **told: object) -> None:
    """One kind of launch may leave out what another gives. Most change nothing, and so write nothing."""
    changed = {name: value for name, value in told.items() if value and value != getattr(row, name)}
    vars(row).update(changed)
    row.save(update_fields=list(changed))
