"""Holds a student's work while a submission is graded."""

import json
from typing import Any

from django.db import connection

from assignments.models import Submission, Work
from assignments.typed_text import Typed

# Plain SQL, since the ORM would take longer to write these than the answers take to grade.
# They cannot be one statement: it would see the other tables as they were before it waited for the row.
WRITE_DRAFT = "UPDATE assignments_work SET draft = %s WHERE id = %s"
READ_AGAIN = """
    SELECT work.id, work.replaced_at, work.solution_seen_at, item.tolerances, assignment.carried_credit,
        EXISTS (SELECT 1 FROM assignments_submission WHERE work_id = work.id) AS has_attempts
    FROM assignments_work AS work
    JOIN assignments_item AS item ON item.id = work.item_id
    JOIN assignments_assignment AS assignment ON assignment.id = item.assignment_id
    WHERE work.id = %s
"""


def lock_with_draft(work: Work, typed: Typed) -> list[Submission]:
    """Writing the draft holds the row until the transaction ends. Then whatever may have changed is read again.

    Returns the attempts so far.
    """
    work.draft = dict(typed)
    with connection.cursor() as cursor:
        cursor.execute(WRITE_DRAFT, [json.dumps(work.draft), work.pk])
    fresh: Any = Work.with_replaced.raw(READ_AGAIN, [work.pk])[0]
    work.replaced_at, work.solution_seen_at = fresh.replaced_at, fresh.solution_seen_at
    work.item.tolerances, work.item.assignment.carried_credit = json.loads(fresh.tolerances), fresh.carried_credit
    return list(work.submissions.all()) if fresh.has_attempts else []
