"""Times whole `calc` requests beside another package, in one run."""

import json
import os
import tempfile
import time
from functools import cache
from statistics import median

import django


@cache
def _command():
    with tempfile.TemporaryDirectory() as data:  # `calc` stores nothing
        os.environ.update(
            DJANGO_SETTINGS_MODULE="reliability_web.settings", RELIABILITY_DATA_DIR=data, DATABASE_URL="", REDIS_URL=""
        )
        django.setup()
    from calculators.management.commands.calc import Command

    return Command()


def _timed(work, argument):
    start = time.process_time()
    found = work(argument)
    return time.process_time() - start, found


def beats(title, calculator, cases, *, given, rival, check, target):
    """Prints the median CPU times and their ratio, and tells whether it reaches the target.

    The cases differ, so that no cache helps either side; the first only loads the libraries. `given(case)` is the
    calculator's input, which is timed from JSON text to JSON text. `rival(case)` is the other package's whole work.
    `check(results, theirs)` raises if the two disagree.
    """
    command, our_times, their_times = _command(), [], []
    for case in cases:
        ours, line = _timed(command.answer_line, json.dumps({"calculator": calculator, "input": given(case)}))
        theirs, found = _timed(rival, case)
        answer = json.loads(line)
        assert "results" in answer, answer
        check(answer["results"], found)
        our_times.append(ours)
        their_times.append(theirs)
    ours, theirs = median(our_times[1:]), median(their_times[1:])
    print(f"{title}: {ours * 1e3:.2f} ms against {theirs * 1e3:.2f} ms; ratio {theirs / ours:.1f}, target {target}")
    return theirs / ours >= target
