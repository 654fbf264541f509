"""A course's roster comes in, and its marks go back through real processes, one of which is killed on the way."""

import argparse
import sys
import threading
import time
from contextlib import contextmanager

from django.db import connection
from django.urls import reverse
from django.utils import timezone

from tests.benchmarks.rush.site import kill, new_site, on_each_database
from tests.services import wait_for


@contextmanager
def timed(name):
    started = time.perf_counter()
    yield
    print(f"  {name}: {time.perf_counter() - started:.2f} s", flush=True)


@contextmanager
def beside_a_writer():
    """Prints the longest that another connection, as a student's answer would, waited to write."""
    from accounts.models import Tally

    waits, is_done = [], threading.Event()

    def write():
        while not is_done.wait(0.02):
            started = time.perf_counter()
            Tally.objects.update_or_create(key="drill", defaults={"clear_at": started})
            waits.append(time.perf_counter() - started)
        connection.close()

    writer = threading.Thread(target=write)
    writer.start()
    try:
        yield
    finally:
        is_done.set()
        writer.join()
    print(f"  the longest wait of another writer: {max(waits, default=0):.2f} s")


def drill(site, lms, size, is_prefork):
    from assignments.lms.outbox.comparing import compare_changed
    from assignments.lms.outbox.models import Column, Delivery
    from assignments.models import Work
    from tests.assignments.lms.services import CourseServices
    from tests.classroom import client_of, make_assignment, make_group

    group = make_group()
    moodle, assignment, teacher = CourseServices(lms, group, 100), make_assignment(group), client_of(group.teacher)
    moodle.course.links.create(assignment=assignment, resource_link_id="1", line_item_url=moodle.line_item_url)
    for number in range(size):
        moodle.add_member(f"s{number:04}", f"s{number:04}")
    roster = reverse("lms_roster", args=[group.pk])
    with timed("the roster's preview"):
        page = teacher.get(roster, HTTP_HOST="localhost").text
    with beside_a_writer(), timed("its import"):
        while 'name="shown"' in page:
            shown = page.split('name="shown" value="')[1][:64]
            page = teacher.post(roster, {"shown": shown}, HTTP_HOST="localhost", follow=True).text
    students, items = list(group.students.all()), list(assignment.items.all())
    Work.objects.bulk_create(
        Work(item=item, student=each, variant_data={}, override=each.pk % 11) for each in students for item in items
    )
    compare_changed()
    with timed("a tick with no change"):
        compare_changed()
    Column.objects.update(activity="")
    with timed("a comparison"):
        compare_changed()

    def start():
        if is_prefork:
            return site.start_celery("worker", "--concurrency", "2")
        return site.start("worker" if site.database else "serve")

    senders = [start() for _ in range(2 if site.database and not is_prefork else 1)]
    if is_prefork:
        site.start_celery("beat")
    wait_for(lambda: moodle.posted)
    with beside_a_writer(), timed("sending, with a kill and a restart"):
        wait_for(lambda: len(moodle.cells) > size // 3, 600)
        kill(senders[0])
        killed_at = timezone.now()
        start()
        left = Delivery.objects.exclude(due_at=None)
        abandoned = left.filter(stamp__lte=killed_at)
        wait_for(lambda: left.count() == abandoned.count(), 600, 0.5)
    abandoned.update(free_at=killed_at)  # instead of waiting for the claim to lapse
    wait_for(lambda: not left.exists(), pause=0.5)
    with timed("the teacher's page of returned marks"):
        teacher.get(reverse("lms_marks", args=[assignment.pk]), HTTP_HOST="localhost")
    with timed("adding 100 newcomers one by one, as their first clicks do"):
        for number in range(100):
            moodle.add_student(f"n{number:04}", f"n{number:04}")
    arrived = moodle.marks
    wrong = sum(arrived.get(each.code) != 3 * (each.pk % 11) for each in students)
    print(f"  {len(students)} students, {len(moodle.posted)} calls, {wrong} wrong marks")
    return len(students) == size and not wrong


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=3000)
    parser.add_argument("--database", choices=["sqlite", "postgresql"], help="each in turn by default")
    parser.add_argument("--prefork", action="store_true", help="a stock Celery worker with two children, on PostgreSQL")
    options = parser.parse_args()
    if options.prefork:
        options.database = "postgresql"
    if not options.database:
        return on_each_database(__spec__.name, sys.argv[1:])
    print(options.database)
    with new_site(options.database == "postgresql") as site:
        from tests.assignments.lms.platform import LoopbackPlatform

        with LoopbackPlatform() as lms:
            is_met = drill(site, lms, options.students, options.prefork)
        print(site.logged(), end="")
        return int(not is_met)


if __name__ == "__main__":
    sys.exit(main())
