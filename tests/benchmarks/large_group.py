"""Imports a list of 3000 students, and opens their teacher's pages. Exits 1 if a main one takes a second of CPU time.

Every student has two attempts at each of three problems, which are copies of the first student's.
Run: python -m tests.benchmarks.large_group
"""

import argparse
import re
import sys
from copy import copy
from statistics import median
from time import perf_counter

from django.db import connection
from django.urls import reverse

from tests.benchmarks.class_growth import cpu_seconds
from tests.benchmarks.rush.site import new_site, on_each_database, task_of

ROUNDS = 5
TARGET_SECONDS = 1
SETS = {"numbers only": ("c1", "c2", "c3"), "with written work": ("c1-full", "c2-full", "c3-full")}


def post(client, title, address, form):
    """Also tells how long the request was in a transaction, which on SQLite holds up every student's answer."""
    inside = []

    def note(execute, *query):
        try:
            return execute(*query)
        finally:
            if connection.in_atomic_block:
                inside.append(perf_counter())

    with connection.execute_wrapper(note):
        reply = client.post(address, form)
    print(f"  {title}: {float(reply['CPU-Seconds']):.2f} s, locked for {inside[-1] - inside[0]:.2f} s", flush=True)
    return reply


def import_list(client, group, size, name="Образцова Мария"):
    address = reverse("import_roster", args=[group.pk])
    form = {"students": "".join(f"{name}\t2024{number:04}\n" for number in range(size))}
    shown = re.search(r'name="shown" value="(\w+)"', client.post(address, form).text)[1]
    title = "importing it with every name changed" if group.students.exists() else "importing the list"
    post(client, title, address, form | {"confirm": "1", "shown": shown})
    assert group.students.filter(name=name).count() == size


def altered(row, **changes):
    row = copy(row)
    vars(row).update(changes, id=None)
    return row


def hand_in(assignment):
    from assignments.models import Submission, Work
    from tests.classroom import send

    first, *others = assignment.group.students.all()
    for item in assignment.items.all():
        typed = task_of(item, first.code[-2:], is_right=True).typed | dict.fromkeys(item.written_names, "Text. " * 80)
        work = send(item, first, typed | {next(iter(typed)): ""}, typed)
        work.refresh_from_db()
        works = Work.objects.bulk_create(altered(work, student_id=student.pk) for student in others)
        for sent in work.submissions.all():
            Submission.objects.bulk_create(altered(sent, work_id=each.pk) for each in works)


def other_pages(client, assignment):
    """Once each. They have no target."""
    group, item = assignment.group, assignment.items.first()
    for route, arguments, query in [
        ("group", [group.pk], ""),
        ("activation_codes", [group.pk], ""),
        ("activation_codes", [group.pk], "?page=all"),
        ("gradebook", [assignment.pk], "?page=all"),
        ("export_gradebook", [assignment.pk, "xlsx"], ""),
        ("marking_queue", [], ""),
        ("insight", [assignment.pk], ""),
        ("print_assignment", [assignment.pk], ""),
    ]:
        print(f"  {route}{query}: {cpu_seconds(client, reverse(route, args=arguments) + query):.2f} s", flush=True)
    address = reverse("student_terms", args=[assignment.pk, group.students.last().pk])
    assert post(client, "an extra attempt", address, {"extra_attempts": 1, "extra_minutes": 0}).status_code == 302
    answer = next(each for each in item.works.first().questions if each.kind.is_measured)
    post(client, "the preview of a new tolerance", reverse("tolerances", args=[item.pk]), {answer.name: "5"})


def measure(size):
    from assignments.models import Assignment
    from tests.classroom import client_of, make_assignment, make_group

    group, slowest = make_group(), 0
    client = client_of(group.teacher)
    print(f"{connection.vendor}: {size} students")
    import_list(client, group, size)
    import_list(client, group, size, "Образцова Мария Александровна")
    for title, problems in SETS.items():
        Assignment.objects.update(is_published=False)
        assignment = make_assignment(group, problems)
        hand_in(assignment)
        for route, *arguments in [("gradebook", assignment.pk), ("mark_sheet", group.pk), ("home",)]:
            seconds = median(cpu_seconds(client, reverse(route, args=arguments)) for _ in range(ROUNDS))
            print(f"  {title}, {route}: {seconds:.2f} s", flush=True)
            slowest = max(slowest, seconds)
    other_pages(client, assignment)
    return slowest < TARGET_SECONDS


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=3000)
    parser.add_argument("--database", choices=["sqlite", "postgresql"], help="each in turn by default")
    options = parser.parse_args()
    if not options.database:
        return on_each_database(__spec__.name, sys.argv[1:])
    with new_site(options.database == "postgresql"):
        return int(not measure(options.students))


if __name__ == "__main__":
    sys.exit(main())
