import pytest
from django.utils import translation

from calculators.runs import estimate_of, outcome_of
from jobs import chunks, lifecycle, worker
from jobs.kinds import Declined, File, make_job
from jobs.models import Chunk, Status
from tests.jobs.samples import VISITOR, Draws, assert_same_as_alone, fresh, start, work
from tests.services import wait_for

pytestmark = pytest.mark.django_db


def finish(chunk):
    job = make_job(chunk.run.kind, chunk.run.spec)
    try:
        result = job.run(chunk.number)
    except Declined as declined:
        result = declined
    chunks.settle(chunk, result, 0.5, lambda: job)


def test_progress_and_the_estimate_follow_the_chunks():
    run = start(chunks=4)
    assert (run.status, run.progress, estimate_of(run)) == (Status.WAITING, 0, None)
    worker.work_once()
    assert (fresh(run).status, run.progress, estimate_of(run).histories) == (Status.RUNNING, 0.25, 1)
    assert not Chunk.objects.exists()
    work()
    assert_same_as_alone(run)


@pytest.mark.parametrize("spec", [{}, {"enough": 5}, {"enough": 5, "refuses_at": 7}])
def test_the_order_in_which_chunks_end_changes_nothing(spec):
    run = start(**spec)
    for chunk in reversed(list(iter(chunks.claim, None))):
        finish(chunk)
    assert_same_as_alone(run)


def test_a_lapsed_chunk_is_handed_out_again_and_counts_once(settings):
    run = start()
    settings.JOBS_LEASE_SECONDS = -1
    slow = chunks.claim()
    settings.JOBS_LEASE_SECONDS = 60
    second = chunks.claim()
    assert (second.number, second.tries) == (slow.number, 2)
    chunks.release(slow)
    following = chunks.claim()
    assert following.number == 1
    for chunk in (following, following, slow, second):
        finish(chunk)
    assert fresh(run).counted == 2
    work()
    assert_same_as_alone(run)


def test_results_that_wait_for_a_late_chunk_are_bounded(monkeypatch):
    monkeypatch.setattr(chunks, "WINDOW", 4)
    run = start()
    late = chunks.claim()
    work()
    assert Chunk.objects.count() == 4
    finish(late)
    work()
    assert_same_as_alone(run)


def test_a_chunk_that_always_crashes_fails_its_run_and_no_other(caplog):
    broken, sound = start(crashes_at=2), start()
    work()
    assert (fresh(broken).status, broken.counted) == (Status.FAILED, 2)
    assert "failed several times" in broken.error
    assert caplog.text.count('raise RuntimeError("A bug")') == worker.MAX_TRIES
    assert_same_as_alone(sound)


def test_a_chunk_that_always_kills_its_worker_fails_the_run(settings):
    settings.JOBS_LEASE_SECONDS = -1
    run = start()
    assert [chunks.claim().number for _ in range(worker.MAX_TRIES)] == [0] * worker.MAX_TRIES
    work()
    assert fresh(run).status == Status.FAILED


def test_a_refusal_ends_the_run_with_its_message_in_the_readers_language():
    run = start(refuses_at=1)
    work()
    assert (fresh(run).status, run.error) == (Status.FAILED, "Must be a JSON object.")
    with translation.override("uk"):
        assert run.error == translation.gettext("Must be a JSON object.") != run.errors["en"]


def test_cancelling_keeps_the_total_and_drops_the_chunk_in_hand():
    run = start()
    worker.work_once()
    in_hand = chunks.claim()
    lifecycle.cancel(run)
    finish(in_hand)
    assert chunks.claim() is None
    assert (fresh(run).status, outcome_of(run).chunks, Chunk.objects.count()) == (Status.CANCELLED, 1, 0)


def test_users_take_turns_however_many_runs_each_has(student):
    greedy, second, third = map(student, "abc")
    for seed in range(4):
        start(greedy, seed=seed, chunks=2000)
    for _ in range(5):
        worker.work_once()
    start(second), start(third)
    served = [chunks.claim().run for _ in range(12)]
    assert [run.user_id for run in served] == [greedy.user_id, second.user_id, third.user_id] * 4
    assert len({run.pk for run in served}) == 6


def test_a_file_is_assembled_once_all_its_parts_are_done():
    run = lifecycle.start("letters", {}, VISITOR)
    first = chunks.claim()
    work()
    assert lifecycle.file_of(fresh(run)) is None
    finish(first)
    assert fresh(run).progress == 0.75
    work()
    assert lifecycle.file_of(fresh(run)) == File("літери.txt", "text/plain", b"a\0b\0c")
    assert not Chunk.objects.exists()


def test_racing_workers_run_each_chunk_once(at_once, monkeypatch, caplog):
    ran, plain = [], Draws.run
    monkeypatch.setattr(Draws, "run", lambda self, chunk: ran.append(chunk) or plain(self, chunk))
    run = start(chunks=40)
    at_once(lambda number: work(), threads=4)
    assert sorted(ran) == list(range(40))
    assert not caplog.text
    assert_same_as_alone(run)


def test_racing_workers_with_lapsed_leases_count_each_chunk_once(at_once, settings):
    settings.JOBS_LEASE_SECONDS = -1
    run = start(chunks=20)
    at_once(lambda number: [finish(chunk) for chunk in iter(chunks.claim, None)], threads=4)
    assert_same_as_alone(run)


def test_a_living_worker_renews_its_lease(transactional_db, settings, tmp_path):
    settings.JOBS_LEASE_SECONDS = 0.2
    run = start(held_at=0, folder=str(tmp_path))
    with worker.watching():
        chunk = wait_for(Chunk.objects.first)
        wait_for(Chunk.objects.filter(tries=1, leased_until__gt=chunk.leased_until).exists)
        (tmp_path / "go").touch()
        wait_for(lambda: not fresh(run).is_active)
    assert_same_as_alone(run)
