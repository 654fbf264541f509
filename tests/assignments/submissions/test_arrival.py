from itertools import permutations

import pytest
from django.urls import reverse
from django.utils import timezone

from assignments.models import Participation, Source, Submission, Work
from assignments.submissions import clock
from assignments.submissions.arrival import ARRIVED_AT
from tests.classroom import HOUR, RIGHT, WRONG, make_assignment, move


@pytest.mark.parametrize(("hours_ago", "penalty"), [(2, 0), (0.5, 0.5)])
def test_lateness_is_judged_by_the_moment_of_arrival(group, as_student, hours_ago, penalty):
    assignment = make_assignment(group, late_penalty=0.5)
    move(assignment, due_at=-1, late_until=-0.25)
    arrived_at = timezone.now() - hours_ago * HOUR
    as_student.post(reverse("problem", args=[assignment.items.first().pk]), RIGHT, **{ARRIVED_AT: arrived_at})
    assert Submission.objects.values_list("sent_at", "penalty").get() == (arrived_at, penalty)


def test_a_draft_that_arrived_before_the_time_ran_out_is_sent_in(group, student, as_student):
    assignment = make_assignment(group, time_limit=30)
    item = assignment.items.first()
    clock.start(assignment, student)
    started_at = timezone.now() - HOUR
    Participation.objects.update(started_at=started_at)
    as_student.post(reverse("save_draft", args=[item.pk]), RIGHT, **{ARRIVED_AT: started_at + HOUR / 4})
    as_student.get(reverse("problem", args=[item.pk]))
    assert Submission.objects.values_list("score", "source").get() == (1, Source.TIMER)


@pytest.mark.parametrize(
    ("route", "typed", "score", "source"),
    [
        ("save_draft", RIGHT, 1, Source.TIMER),
        ("problem", RIGHT, 1, Source.SENT),
        ("problem", RIGHT | {"mttf": "about"}, 2 / 3, Source.TIMER),
    ],
)
def test_text_that_arrived_in_time_counts_though_a_later_look_collected_first(
    group, student, as_student, route, typed, score, source
):
    assignment = make_assignment(group, ["c1"], time_limit=30, attempt_limit=1)
    item = assignment.items.get()
    clock.start(assignment, student)
    as_student.post(reverse("save_draft", args=[item.pk]), WRONG)
    started_at = timezone.now() - HOUR
    Participation.objects.update(started_at=started_at)
    move(assignment, due_at=-0.25, solutions_at=-0.25)
    assert as_student.get(reverse("problem", args=[item.pk])).context["is_solved"]
    as_student.post(reverse(route, args=[item.pk]), typed, **{ARRIVED_AT: started_at + HOUR / 4})
    assert Submission.objects.values_list("score", "source").get() == (score, source)


def test_the_time_left_is_counted_from_the_reply_and_not_from_before_the_queue(item, as_student):
    reply = as_student.post(reverse("save_draft", args=[item.pk]), RIGHT, **{ARRIVED_AT: timezone.now() - HOUR})
    assert max(map(float, reply.json()["deadlines"])) <= HOUR.total_seconds()


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_in_any_order_of_serving_the_timer_marks_what_came_in_time_and_late_text_is_kept(
    group, student, as_student, order
):
    assignment = make_assignment(group, ["c1"], time_limit=30, attempt_limit=1)
    clock.start(assignment, student)
    started_at, item = timezone.now() - HOUR, assignment.items.get()
    Participation.objects.update(started_at=started_at)
    requests = [
        ("save_draft", {"rate": RIGHT["rate"], "P": RIGHT["P"]}, 0.48),
        ("save_draft", {"mttf": RIGHT["mttf"]}, 0.49),
        ("problem", RIGHT | {"P": "0,5"}, 0.51),
    ]
    for route, typed, hours in map(requests.__getitem__, order):
        as_student.post(reverse(route, args=[item.pk]), typed, **{ARRIVED_AT: started_at + hours * HOUR})
    assert Submission.objects.values_list("typed", "source").get() == (RIGHT, Source.TIMER)
    assert Work.objects.get().draft["P"] == "0,5"


def test_a_draft_that_a_send_went_ahead_of_only_fills_its_blanks(item, as_student):
    as_student.post(reverse("problem", args=[item.pk]), RIGHT | {"mttf": ""})
    earlier = {ARRIVED_AT: timezone.now() - HOUR}
    reply = as_student.post(reverse("save_draft", args=[item.pk]), RIGHT | {"P": "0,5"}, **earlier).json()
    assert (reply["draft"], reply["overtaken"]) == (RIGHT, ["P"])
