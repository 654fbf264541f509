"""Variant sheets of the control work for 30 students and for one, from the order to the finished file."""

import os
import sys
import tempfile
import time

import django
from django.core.management import call_command
from django.db import connection

TARGET = 10
STUDENTS = 30
ROUNDS = 3


def timed_sheets(name, students, kind):
    from assignments import runs
    from assignments.problems import variant
    from jobs import lifecycle, worker
    from jobs.owners import Owner
    from tests.classroom import make_assignment, make_group, make_student

    group = make_group(name)
    for number in range(students):
        make_student(group, str(2401 + number), f"Student {chr(0x410 + number)}")
    assignment = make_assignment(group)
    variant._solved.cache_clear()
    started = time.perf_counter()
    run = runs.start_book(assignment, runs.Book.SHEETS, kind, Owner(group.teacher_id))
    worker.work_until_idle()
    seconds = time.perf_counter() - started
    run.refresh_from_db()
    if not lifecycle.file_of(run):
        sys.exit(run.error)
    return seconds


def main():
    ratios = []
    with tempfile.TemporaryDirectory() as data:
        os.environ.update(
            DJANGO_SETTINGS_MODULE="reliability_web.settings", RELIABILITY_DATA_DIR=data, DATABASE_URL="", REDIS_URL=""
        )
        django.setup()
        call_command("migrate", verbosity=0)
        for kind in ("pdf", "docx"):
            timed_sheets(kind, 1, kind)  # loads the libraries, which would flatter the ratio
            one, many = (
                min(timed_sheets(f"{kind}-{size}-{each}", size, kind) for each in range(ROUNDS))
                for size in (1, STUDENTS)
            )
            ratios.append(many / one)
            print(f"{kind}: one {one:.2f} s, {STUDENTS} {many:.2f} s; ratio {many / one:.1f}, target under {TARGET}")
        connection.close()
    return int(max(ratios) >= TARGET)


if __name__ == "__main__":
    sys.exit(main())
