"""One student, a phone and a laptop, and a line that drops."""

import pytest
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from assignments.attachments.models import Attachment
from assignments.marks.gradebook import rows_of_assignment
from assignments.models import Participation, Submission, Work
from tests.browser.actions import PHONE, assert_no_sideways_scroll, field, fill, press
from tests.classroom import HOUR, RIGHT, make_assignment, make_group, make_student, move

REPORT = {"name": "report.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7\n1 0 obj\n%%EOF\n"}


@pytest.fixture
def devices(open_page):
    def open_(count, **terms):
        group = make_group()
        student, assignment = make_student(group), make_assignment(group, ["c1"], **terms)
        Participation.objects.create(assignment=assignment, student=student, started_at=timezone.now())
        pages = [open_page(student.user, **PHONE) for _ in range(count)]
        for page in pages:
            page.clock.install()
            page.goto(reverse("problem", args=[assignment.items.get().pk]))
        return assignment, *pages

    return open_


def wait_until(page, state):
    expect(page.locator(".save-state")).to_have_attribute("data-state", state)


def test_text_from_a_phone_that_was_offline_gives_way_and_is_offered(devices):
    assignment, phone, laptop = devices(2, time_limit=30)
    phone.context.set_offline(True)
    fill(phone, {"P": "8,3"})
    wait_until(phone, "failed")
    fill(laptop, RIGHT)
    wait_until(laptop, "saved")
    phone.context.set_offline(False)
    expect(field(phone, "mttf")).to_have_value(RIGHT["mttf"])
    expect(field(phone, "P")).to_have_value(RIGHT["P"])
    phone.reload()
    expect(phone.locator(".other-text q")).to_have_text("8,3")
    assert_no_sideways_scroll(phone)

    Participation.objects.update(started_at=timezone.now() - HOUR)
    assert rows_of_assignment(assignment)[0].total == 10


def test_text_just_typed_wins_and_the_other_can_be_taken_back(devices):
    _assignment, phone, laptop = devices(2)
    fill(laptop, RIGHT)
    wait_until(laptop, "saved")
    phone.evaluate("addEventListener('focus', (event) => event.stopImmediatePropagation(), true)")
    fill(phone, {"P": "0,5"})
    expect(phone.locator(".other-text q")).to_have_text(RIGHT["P"])
    wait_until(phone, "saved")
    assert Work.objects.get().draft == RIGHT | {"P": "0,5"}
    press(phone, "Use it")
    wait_until(phone, "saved")
    assert Work.objects.get().draft == RIGHT


def test_a_tab_opened_earlier_sends_nothing_until_it_has_shown_the_newer_answers(devices):
    _assignment, tab = devices(1, attempt_limit=None)
    Work.objects.update(draft=RIGHT)
    press(tab, "Send for marking")
    expect(tab.get_by_role("alert")).to_contain_text("changed in another tab")
    assert (Work.objects.get().draft, Submission.objects.count()) == (RIGHT, 0)
    press(tab, "Send for marking")
    expect(tab.locator(".score")).to_contain_text("10 of 10")


def test_a_chosen_report_outlives_a_dropped_line_and_goes_with_the_answers(devices):
    _assignment, phone = devices(1)
    fill(phone, RIGHT)
    phone.locator("#report-files").set_input_files(REPORT)
    phone.context.set_offline(True)
    press(phone, "Attach")
    expect(phone.locator("#report-refusal")).to_contain_text("not attached yet")
    phone.context.set_offline(False)
    press(phone, "Send for marking")
    expect(phone.locator(".score")).to_contain_text("10 of 10")
    assert Attachment.objects.get().name == "report.pdf"


def test_the_end_of_the_time_is_in_view_and_waits_for_the_line(devices):
    _assignment, phone = devices(1, time_limit=30)
    fill(phone, RIGHT)
    wait_until(phone, "saved")
    phone.context.set_offline(True)
    Participation.objects.update(started_at=timezone.now() - HOUR)
    phone.clock.fast_forward("31:00")
    expect(phone.get_by_text("Your time is up.")).to_be_in_viewport()
    expect(phone.get_by_role("button", name="Send for marking")).to_be_hidden()
    expect(field(phone, "P")).to_have_value(RIGHT["P"])
    phone.context.set_offline(False)
    phone.clock.fast_forward("00:05")
    expect(phone.locator(".score")).to_contain_text("10 of 10")


def test_an_open_page_stops_offering_to_send_until_it_learns_of_an_extension(devices):
    assignment, page = devices(1)
    move(assignment, due_at=-1)
    page.clock.fast_forward("01:01:00")
    expect(page.get_by_text("The due time has passed.")).to_be_in_viewport()
    expect(page.get_by_role("button", name="Send for marking")).to_be_hidden()
    move(assignment, due_at=1)
    page.evaluate("dispatchEvent(new Event('focus'))")
    expect(page.get_by_role("button", name="Send for marking")).to_be_visible()


def test_near_the_deadline_a_send_waits_for_no_draft_and_is_repeated_until_it_gets_a_reply(devices):
    _assignment, page = devices(1, time_limit=2)
    tries = []

    def lose_two(route):
        if route.request.method != "POST":
            return route.fallback()
        tries.append(route.request.headers.get("first-tried"))
        return route.abort() if len(tries) < 3 else route.fallback()

    page.route("**/draft/", lambda route: None)  # it stands in the server's queue
    page.route(page.url, lose_two)
    with page.expect_request("**/draft/"):
        fill(page, RIGHT)
    page.clock.pause_at(page.evaluate("Date.now() / 1000 + 1"))
    press(page, "Send for marking")
    expect(page.get_by_role("alert")).to_contain_text("Not sent yet")
    assert not page.evaluate("document.dispatchEvent(new Event('before-reload', { cancelable: true }))")
    page.clock.resume()
    expect(page.locator(".score")).to_contain_text("Attempt 1: 10 of 10")
    assert tries[0] is None and 0 < float(tries[1]) < float(tries[2])
