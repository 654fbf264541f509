"""Handing out chunks and taking their results. Each write is conditional, so any number of workers may race."""

from collections.abc import Callable
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Expression, F, QuerySet
from django.db.models.functions import Now
from django.utils import translation

from jobs.kinds import Declined, File, Job, SumJob
from jobs.lifecycle import end
from jobs.models import ACTIVE, Chunk, Run, Status

WINDOW = 128  # how far a run may get ahead of a late chunk, which bounds the results that wait for it


def claim() -> Chunk | None:
    """The next chunk of whoever has waited longest, or None if there is nothing to do now."""
    while True:
        lapsed = {chunk.run_id: chunk for chunk in _lapsed().defer("result").order_by("-number")}
        line = _line()
        run = next((run for run in line if run.pk in lapsed or _has_new_chunk(run)), None)
        if run is None:
            return None
        run.turn = max(other.turn for other in line) + 1
        if chunk := _take_over(run, lapsed[run.pk]) if run.pk in lapsed else _take_new(run):
            return chunk


def _line() -> list[Run]:
    """Parties take turns, and so do the runs of one party: more runs earn nobody more time."""
    runs = list(Run.objects.filter(status__in=ACTIVE).defer("result", "spec_json").order_by("turn", "created_at"))
    latest_turn = {run.party: run.turn for run in runs}
    return sorted(runs, key=lambda run: latest_turn[run.party])


def _has_new_chunk(run: Run) -> bool:
    if run.makes_file and run.issued == run.chunks - 1:
        return run.counted == run.issued
    return run.issued < min(run.chunks, run.counted + WINDOW)


def _lapsed() -> QuerySet[Chunk]:
    return Chunk.objects.filter(leased_until__lte=Now())


def _lease() -> Expression:
    return Now() + timedelta(seconds=settings.JOBS_LEASE_SECONDS)


@transaction.atomic
def _take_new(run: Run) -> Chunk | None:
    unchanged = Run.objects.filter(pk=run.pk, status__in=ACTIVE, issued=run.issued)
    if not unchanged.update(issued=run.issued + 1, status=Status.RUNNING, turn=run.turn):
        return None
    return Chunk.objects.create(run=run, number=run.issued, leased_until=_lease())


def _take_over(run: Run, chunk: Chunk) -> Chunk | None:
    if not _lapsed().filter(pk=chunk.pk, tries=chunk.tries).update(tries=chunk.tries + 1, leased_until=_lease()):
        return None
    Run.objects.filter(pk=run.pk).update(turn=run.turn)
    chunk.run, chunk.tries = run, chunk.tries + 1
    return chunk


def _undone(chunk: Chunk) -> QuerySet[Chunk]:
    return Chunk.objects.filter(run=chunk.run_id, number=chunk.number).exclude(leased_until=None)


def renew(chunk: Chunk) -> None:
    _undone(chunk).filter(tries=chunk.tries).update(leased_until=_lease())


def release(chunk: Chunk) -> None:
    _undone(chunk).filter(tries=chunk.tries).update(leased_until=Now())


def parts(run: Run) -> list[bytes]:
    done = Chunk.objects.filter(run=run, number__lt=run.chunks - 1).order_by("number")
    return [bytes(part) for part in done.values_list("result", flat=True)]


@transaction.atomic
def settle(chunk: Chunk, result: bytes | File | Declined, seconds: float, job: Callable[[], Job]) -> None:
    """The first result for a chunk counts, even if its lease has lapsed; any other is dropped."""
    active = Run.objects.filter(pk=chunk.run_id, status__in=ACTIVE)
    if not active.update(spent_seconds=F("spent_seconds") + seconds):  # also locks the run
        return
    if isinstance(result, File):
        name, content_type, content = result
        end(chunk.run, Status.DONE, counted=F("chunks"), file_name=name, content_type=content_type, result=content)
        return
    stored = {"errors": _in_every_language(result)} if isinstance(result, Declined) else {"result": result}
    if _undone(chunk).update(leased_until=None, **stored):
        _count_in_order(active.defer("spec_json").get(), job)


def _count_in_order(run: Run, job: Callable[[], Job]) -> None:
    """Errors wait their turn too: a lone worker might have had enough before it met them."""
    total, counted, enough, errors = bytes(run.result), run.counted, False, {}
    for chunk in Chunk.objects.filter(run=run, leased_until=None, number__gte=counted).order_by("number"):
        if enough or chunk.number != counted or (errors := chunk.errors):
            break
        if isinstance(summed := job(), SumJob):
            total, enough = summed.add(total, bytes(chunk.result))
        counted += 1
    if errors or enough or counted == run.chunks:
        end(run, Status.FAILED if errors else Status.DONE, result=total, counted=counted, errors=errors)
    elif counted > run.counted:
        Run.objects.filter(pk=run.pk).update(result=total, counted=counted)
        if not run.makes_file:
            Chunk.objects.filter(run=run, number__lt=counted).delete()


def _in_every_language(declined: Declined) -> dict[str, str]:
    messages = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            messages[language] = str(declined)
    return messages
