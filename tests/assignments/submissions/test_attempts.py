import pytest
from django.urls import reverse

from assignments.models import Submission, Work
from assignments.roster import enrolling
from tests.classroom import RIGHT, SLIPPED, WRONG, client_of, move


@pytest.fixture
def address(item):
    return reverse("problem", args=[item.pk])


@pytest.fixture
def send(as_student, address):
    return lambda typed: as_student.post(address, typed, follow=True)


@pytest.fixture
def type_in(as_student, item):
    return lambda typed: as_student.post(reverse("save_draft", args=[item.pk]), typed)


def shown(page):
    """The text and verdict in each field."""
    return {answer.id: (answer.text, answer.verdict) for block in page.context["blocks"] for answer in block.answers}


def test_a_slip_is_marked_at_once_and_costs_once(send):
    page = send(SLIPPED)
    assert shown(page) == {"rate": ("2e-4", "wrong"), "P": ("0,9048", "carried"), "mttf": ("5000", "carried")}
    assert "6.67 of 10" in page.text
    assert "1 attempt left" in page.text


def test_the_best_attempt_counts(send, as_student):
    send(RIGHT)
    send(WRONG)
    assert "10 of 30" in as_student.get(reverse("my_assignments")).text


@pytest.mark.parametrize("text", ["about 5", "5\0", "1" + " " * 5000 + "5", "9" * 100_000, "<b>5</b>"], ids=len)
def test_unreadable_text_comes_back_as_a_draft_that_reveals_no_other_verdict(send, text):
    page = send(RIGHT | {"mttf": text})
    assert [verdict for _, verdict in shown(page).values()] == [None, None, "unreadable"]
    assert "<b>5" not in page.text
    assert Work.objects.get().draft["rate"] == RIGHT["rate"]
    assert not Submission.objects.exists()


def test_a_probability_rounded_to_one_comes_back_for_more_digits(as_student, assignment):
    page = as_student.post(reverse("problem", args=[assignment.items.all()[1].pk]), {"P_a.0": "1", "stock": "16"})
    assert {cell: verdict for cell, (_, verdict) in shown(page).items() if verdict} == {"P_a.0": "more_digits"}
    assert not Submission.objects.exists()


def test_an_empty_form_uses_no_attempt(send):
    assert "Every field is empty" in send({"rate": " ", "P": ""}).text
    assert not Submission.objects.exists()


@pytest.mark.parametrize("rate", ["2e-4", " 0,0002 ", "2·10^-4", "0.0002 1/h"])
def test_the_same_values_again_use_no_attempt(send, rate):
    send(SLIPPED)
    assert "already sent" in send(SLIPPED | {"rate": rate}).text
    assert Submission.objects.count() == 1


def test_a_send_over_the_limit_is_refused_and_its_text_kept(send):
    send(WRONG)
    send(SLIPPED)
    page = send(RIGHT)
    assert "used all your attempts" in page.text
    assert shown(page) == {cell: (text, None) for cell, text in RIGHT.items()}
    assert Submission.objects.count() == 2


def test_a_late_send_is_refused_and_the_teacher_sees_its_text(send, assignment, as_teacher):
    move(assignment, due_at=-0.01)
    page = send(RIGHT)
    assert "The due time has passed" in page.text
    assert shown(page) == {cell: (text, None) for cell, text in RIGHT.items()}
    assert not Submission.objects.exists()
    assert RIGHT["rate"] in as_teacher.get(reverse("student_work", args=[Work.objects.get().pk])).text


def test_nothing_is_accepted_after_the_solution_was_seen_even_if_the_due_time_moves(send, as_student, address, item):
    move(item.assignment, due_at=-2, solutions_at=-1)
    as_student.get(address)
    move(item.assignment, due_at=1, solutions_at=2)
    assert "You have seen the solution" in send(RIGHT).text
    assert not Submission.objects.exists()


def test_drafts_merge_field_by_field_and_are_read_back(type_in, as_student, address):
    type_in({"rate": "2,5e-3", "P": "0.9", "stranger": "1"})
    readings = type_in({"P": "nine"}).json()["readings"]
    assert list(readings) == ["rate", "P"]
    assert not readings["P"]["ok"]
    assert shown(as_student.get(address)) == {"rate": ("2,5e-3", None), "P": ("nine", None), "mttf": ("", None)}


def test_a_draft_is_never_marked(send, type_in, as_student, address):
    send(SLIPPED)
    type_in({"rate": RIGHT["rate"]})
    assert shown(as_student.get(address))["rate"] == (RIGHT["rate"], None)


def test_an_issued_variant_outlives_a_change_of_code(send, as_student, address, student):
    as_student.get(address)
    enrolling.edit_student(student, "Sample student", "2447", None)
    assert send(RIGHT).context["sent"].score == 1


@pytest.mark.parametrize(
    ("forms", "attempts"),
    [([SLIPPED] * 2, 1), ([SLIPPED] * 6, 1), ([WRONG | {"mttf": str(hours)} for hours in range(1, 7)], 2)],
    ids=["one form twice", "one form six times", "six forms against a limit of two"],
)
def test_simultaneous_sends_use_no_more_attempts_than_they_should(at_once, student, address, forms, attempts):
    clients = [client_of(student.user) for _ in forms]
    statuses = at_once(lambda number: clients[number].post(address, forms[number]).status_code, len(forms))
    assert sorted(statuses) == [200] * (len(forms) - attempts) + [302] * attempts
    assert [submission.number for submission in Work.objects.get().submissions.all()] == [*range(1, attempts + 1)]
