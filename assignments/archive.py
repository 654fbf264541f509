"""An archived group is out of its teachers' way. Its students still see their marks and solutions."""

from django.db import transaction

from accounts.models import User
from assignments import audit
from assignments.models import Group
from assignments.terms import GroupTerms
from calculators.core.refusal import Refusal


@transaction.atomic
def set_archived(group: Group, is_archived: bool, actor: User) -> None:
    if is_archived:
        _refuse_if_running(group)
    before, after = {"is_archived": group.is_archived}, {"is_archived": is_archived}
    group.is_archived = is_archived
    group.save(update_fields=["is_archived"])
    audit.record(audit.Action.GROUP_CHANGED, actor, group, before=before, after=after)


def _refuse_if_running(group: Group) -> None:
    for assignment in group.assignments.filter(is_published=True):
        terms = GroupTerms(assignment).common
        if terms.now <= terms.closes_for_all_at:
            raise Refusal("“%(title)s” has not closed yet. Wait for it, or withdraw it.", title=assignment.title)
