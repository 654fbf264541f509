"""A small site with every kind of stored thing, and what must be true of it wherever it is restored."""

from datetime import timedelta
from decimal import Decimal
from hashlib import sha256

from django.utils import timezone

from accounts.models import User
from assignments.assessing import assessments, rubrics
from assignments.attachments.models import Content
from assignments.extensions import personal_terms
from assignments.lms import registering
from assignments.lms.models import Launch
from assignments.marks import gradebook, overrides, paper_entry
from assignments.models import Group, Item, Role, Submission, Work
from assignments.models.rubrics import Line
from assignments.publishing import editing
from assignments.roster import moving, staff
from assignments.submissions import attempts, clock
from assignments.submissions.handed_in import handed_in
from assignments.submissions.item_variants import variant_for
from authoring.library import save_problem
from authoring.models import Version
from calculators import runs
from calculators.registry import calculator_named
from calculators.saved import keeping
from calculators.saved.models import SavedSystem
from calculators.wording import as_text
from jobs.in_server import work_until_idle
from jobs.models import Run
from jobs.owners import Owner
from practice.draws import practice_variant
from practice.models import Exercise, Outcome
from problems import bank
from problems.keys import answer_key, keys
from problems.marking.grading import grade
from problems.problem import Translated
from tests.assignments.attachments.samples import attach
from tests.classroom import HOUR, RIGHT, SLIPPED, WRONG, make_assignment, make_group, make_student, move

SYSTEM = "parallel(2*exp(rate=0.002))"


def right_answers(work):
    return {cell.id: as_text(cell.value) for key in keys(work.variant) for cell in key.cells}


def build():
    """Returns the student who has one of everything, and has been moved from the first group to the second."""
    group = make_group(time_zone="Europe/Kyiv")
    teacher = group.teacher
    second = Group.objects.create(teacher=teacher, name="Друга група")
    group.staff.create(
        user=User.objects.create_user("assistant", "Sample assistant", is_teacher=True), role="assistant"
    )
    staff.invite(group, Role.COLLEAGUE, teacher)
    mover, classmate = make_student(group, "2405", "Зразковий Студент"), make_student(group, "2447", "Sample classmate")
    make_student(group, "2412", "Sample absentee")

    tabled = make_assignment(group)
    first, next_, last = tabled.items.all()
    work = attempts.issue(first, mover)
    attempts.submit(work, SLIPPED)
    attempts.submit(work, RIGHT)
    attach(work)
    _assess(work, teacher)
    attempts.save_draft(attempts.issue(last, mover), {"mttf": "1,5·10³"})
    personal_terms.grant(tabled, mover, {"due_at": timezone.now() + timedelta(minutes=90)}, teacher)
    overrides.set_override(next_, mover, Decimal("7.25"), "Перевірено усно", teacher)
    replaced = attempts.issue(first, classmate)
    attempts.submit(replaced, WRONG)
    attach(replaced)
    personal_terms.replace_variant(replaced, "05", teacher)
    paper_entry.enter(first, classmate, SLIPPED, teacher)

    own = save_problem(teacher, bank.problems()["c1"].model_copy(update={"draw": ()})).problem
    drawn = make_assignment(group, ["c1"], is_drawn=True)
    problems = [bank.problems()["c1"], bank.problems()["c2"], bank.problems()["q1"], own]
    editing.save_assignment(drawn, [(problem, Decimal(5)) for problem in problems])
    for item in drawn.items.all():
        work = attempts.issue(item, classmate)
        attempts.submit(work, right_answers(work))

    _late_work(group, classmate)
    _platform(tabled, mover)

    user = mover.user
    keeping.share(keeping.keep(user, "Пара", SYSTEM, "100"))
    Exercise.objects.create(user=user, problem_id="c1", draw="0123456789ab", outcome=Outcome.UNAIDED)
    runs.start(calculator_named("simulation"), {"system": SYSTEM, "t": [100], "histories": 400}, Owner(user.pk))
    work_until_idle()
    return moving.move_student(mover, second, teacher)


def _assess(work, teacher):
    item = work.item
    item.assignment.group.notes.create(title="Конспект", text="$P = 1 - Q$")
    lines = [Line(rubrics.NEW, Translated(uk="Висновки"), Decimal("1.5"))]
    rubrics.change_rubric(item, lines, teacher, rubrics.state_of(item), None)
    decision = assessments.Decision([1], comment="Додайте графік", is_returned=True)
    assessments.assess(work, decision, teacher, assessments.state_of(item, handed_in(work)))


def _platform(assignment, student):
    addresses = dict.fromkeys(registering.ENDPOINTS, "https://lms.example/lti")
    platform = registering.add("https://lms.example", "sample-client", **addresses)
    course = platform.courses.create(deployment_id="1", context_id="7", group=assignment.group)
    course.links.create(resource_link_id="3", assignment=assignment)
    platform.users.create(subject="42", user=student.user)
    student.former_users.create(platform=platform, subject="41")
    message = {"full_name": student.name}
    Launch.objects.create(
        nonce="sample", platform=platform, subject="42", is_framed=True, message=message, expires_at=timezone.now()
    )


def _late_work(group, student):
    """A late send, a late paper, and a draft that the timer collected."""
    late, timed = make_assignment(group, ["c1", "c3"], late_penalty=0.2), make_assignment(group, ["c1"], time_limit=10)
    move(late, due_at=-1, late_until=1)
    for item in (*late.items.all(), timed.items.get()):
        work = attempts.issue(item, student)
        if item.assignment == timed:
            clock.start(timed, student)
            attempts.save_draft(work, right_answers(work))
        elif item.position == 1:
            attempts.submit(work, right_answers(work))
        else:
            paper_entry.enter(item, student, right_answers(work), group.teacher, is_late=True)
    timed.participations.update(started_at=timezone.now() - HOUR)
    clock.collect_expired(timed)


def facts():
    """As JSON data. None depends on the date, or on the bank's later contents."""
    items, stored = Item.objects.order_by("pk"), Submission.objects.order_by("pk")
    return {
        "marks": {
            f"{assignment.pk} {row.student.code}": [str(result.points) for result in row.results]
            for group in Group.objects.all()
            for assignment in group.assignments.all()
            for row in gradebook.rows_of_assignment(assignment)
        },
        "issued": {str(work.pk): _variant(work.variant) for work in Work.with_replaced.all()},
        "not issued": {str(item.pk): _variant(variant_for(item, "2412")) for item in items},
        "marked again": [grade(each.work.variant, each.typed, each.work.item.rules).score for each in stored],
        "verdicts": [each.verdicts for each in stored],
        "sent at": [each.sent_at.isoformat() for each in stored],
        "own problems": [version.problem.id for version in Version.objects.all()],
        "attachments": [sha256(each.data).hexdigest() for each in Content.objects.order_by("pk")],
        "runs": [runs.solution_of(run).results()["mttf"] for run in Run.objects.all()],
        "systems": [[each.name, each.system, each.share_token] for each in SavedSystem.objects.all()],
        "practice": [
            [each.outcome, practice_variant(items[0].problem, each.draw).values] for each in Exercise.objects.all()
        ],
    }


def _variant(variant):
    return {"values": variant.values, "orders": [list(each) for each in variant.orders], "keys": answer_key(variant)}
