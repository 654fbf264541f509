"""3000 signed-in students save drafts and submit in the last minute before a real due time, while processes are killed.

Each has the page open already. They start evenly over the minute, type for two seconds after each draft, and send
again what got no reply. A web process, the worker and Redis are killed in turn; on SQLite, the process of the jobs.
The last kill comes with the last send, so that what it loses is sent again after the due time.
With --throughput, sixteen students at a time work flat out instead, on one web process and then on two.
"""

import argparse
import asyncio
import sys
import time
from collections import defaultdict
from datetime import UTC, datetime, timedelta
from functools import cache, partial
from statistics import mean, median, quantiles
from urllib.parse import urlencode

import psutil

from tests.benchmarks.rush.site import (
    enrol_class,
    kill,
    new_site,
    on_each_database,
    signed_in,
    start_simulations,
    storage_faults,
    tasks_of,
)

MINUTE, TYPING, MARGIN = 60, 2, 0.5  # seconds; the last student sends so long before the due time
PAUSE = 0.5  # before a page sends again
CSRF = "a" * 32
TARGET = 1.0  # seconds, at the 95th percentile
SLICE = 450  # students in each measure of throughput


class Crowd:
    def __init__(self, site, size):
        from assignments.models import Work
        from assignments.submissions.item_variants import variant_for

        self.port, (self.assignment, students) = site.port, enrol_class(size)
        self.tasks, items = tasks_of(self.assignment, students), self.assignment.items.in_bulk()
        self.sessions = signed_in(students)
        issued = cache(lambda item_id, digits: variant_for(items[item_id], digits).to_json())
        Work.objects.bulk_create(
            Work(item_id=task.item_id, student=each, variant_data=issued(task.item_id, each.code[-2:]))
            for each, task in zip(students, self.tasks.values(), strict=True)
        )
        Work.objects.update(opened_at=self.assignment.opens_at)
        self.waits, self.cpu, self.acknowledged, self.repeats, self.refused = defaultdict(list), [], [], 0, 0

    async def ask(self, login, step, path, form=None):
        """The wait runs from the first try."""
        body, started = urlencode(form | {"csrfmiddlewaretoken": CSRF}) if form else "", time.monotonic()
        head = (
            f"{'POST' if form else 'GET'} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\n"
            f"Cookie: csrftoken={CSRF}; sessionid={self.sessions[login]}\r\nPrefer: return=minimal\r\n"
            f"Content-Length: {len(body)}\r\nContent-Type: application/x-www-form-urlencoded\r\n"
        )
        again = ""
        while not (reply := await self.exchange(f"{head}{again}\r\n{body}")):
            self.repeats += 1
            await asyncio.sleep(PAUSE)
            again = f"First-Tried: {time.monotonic() - started}\r\n" if step == "submit" else ""
        self.waits[step].append(time.monotonic() - started)
        self.cpu.append(float(reply.lower().partition("cpu-seconds: ")[2].split()[0]))
        return reply

    async def exchange(self, request):
        try:
            reader, writer = await asyncio.open_connection("127.0.0.1", self.port)
            writer.write(request.encode())
            reply = (await reader.read()).decode()
            writer.close()
        except OSError:
            return ""
        return reply if "\r\n\r\n" in reply else ""

    async def work(self, login, drafts, typing=0, delay=0, with_page=False):
        """A page sends at its student's time, whatever has become of the drafts."""
        task = self.tasks[login]
        cells, address = list(task.typed.items()), f"/assignments/problems/{task.item_id}/"
        await asyncio.sleep(delay)
        saving = []
        for number in range(drafts):
            saving.append(
                asyncio.create_task(self.ask(login, "draft", f"{address}draft/", dict(cells[number::drafts])))
            )
            await (asyncio.sleep(typing) if typing else saving[-1])
        reply = await self.ask(login, "submit", address, task.typed)
        if reply.startswith("HTTP/1.1 204") or "already sent these" in reply:
            self.acknowledged.append((login, task))
        else:
            self.refused += 1
        if with_page:
            saving.append(self.ask(login, "page", address))
        self.refused += sum(not each.startswith("HTTP/1.1 200") for each in await asyncio.gather(*saving))


async def kill_in_turn(site, server, worker):
    def child(is_for_jobs):
        kill(next(each for each in server.children() if (each.nice() > server.nice()) == is_for_jobs))

    def worker_again():
        kill(worker)
        site.start("worker")

    def redis_again():
        site.redis.close()
        time.sleep(5)
        site.start_redis()

    others = [worker_again, redis_again] if worker else [lambda: child(True)] * 2
    web, started = partial(child, False), time.monotonic()
    for second, blow in {10: web, 20: others[0], 30: web, 40: others[1], MINUTE - MARGIN: web}.items():
        await asyncio.sleep(started + second - time.monotonic())
        await asyncio.to_thread(blow)


def last_minute(site, crowd, options):
    from assignments.models import Assignment

    server, worker = site.start("serve"), site.database and site.start("worker")
    [run, _other] = start_simulations(crowd.assignment.group.teacher, 200_000)
    spread = MINUTE - MARGIN - options.drafts * TYPING
    Assignment.objects.update(due_at=datetime.now(UTC) + timedelta(seconds=MINUTE))

    async def minute():
        delays = (spread * number / len(crowd.tasks) for number in range(len(crowd.tasks)))
        students = (
            crowd.work(login, options.drafts, TYPING, at, options.pages)
            for login, at in zip(crowd.tasks, delays, strict=True)
        )
        await asyncio.gather(*students, *[] if options.no_kills else [kill_in_turn(site, server, worker)])

    started, idle = time.monotonic(), psutil.cpu_times().idle
    asyncio.run(minute())
    seconds, idle = time.monotonic() - started, psutil.cpu_times().idle - idle
    print(f"{'PostgreSQL' if site.database else 'SQLite'}: {len(crowd.tasks)} students in {seconds:.0f} s")
    print(f"  {mean(crowd.cpu) * 1e3:.1f} ms of a web process's CPU a request; the cores were idle for {idle:.0f} s")
    print(f"  {crowd.repeats} requests sent again, {crowd.refused} refused")
    faults = storage_faults(crowd.acknowledged) + ["what was sent on time was refused"] * bool(crowd.refused)
    for step, waits in crowd.waits.items():
        print(f"  {step}: p50 {median(waits):.2f} s, p95 {(slow := quantiles(waits, n=20)[-1]):.2f} s")
        faults += [f"p95 of a {step} is over {TARGET:g} s"] * (slow > TARGET and bool(site.database))
    deadline = time.monotonic() + 180
    while run.is_active and time.monotonic() < deadline:
        time.sleep(1)
        run.refresh_from_db()
    return faults + [f"the simulation is {run.status}"] * (run.status != "done")


def throughput(site, crowd, options):
    logins = iter(crowd.tasks)

    async def flat_out(count):
        waiting = iter([next(logins) for _ in range(count)])

        async def one_after_another():
            for login in waiting:
                await crowd.work(login, options.drafts)

        await asyncio.gather(*(one_after_another() for _ in range(16)))

    for processes in ("1", "2"):
        server = site.start("serve", "--processes", processes)
        asyncio.run(flat_out(SLICE))  # fills the caches
        started = time.monotonic()
        asyncio.run(flat_out(SLICE))
        print(f"  {processes}: {SLICE * (options.drafts + 1) / (time.monotonic() - started):.0f} requests a second")
        kill(server)
    return storage_faults(crowd.acknowledged)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=3000)
    parser.add_argument("--drafts", type=int, default=2, help="for each student")
    parser.add_argument("--pages", action="store_true", help="each student then opens the page with the verdicts")
    parser.add_argument("--no-kills", action="store_true")
    parser.add_argument("--throughput", action="store_true")
    parser.add_argument("--database", choices=["sqlite", "postgresql"], help="each in turn by default")
    options = parser.parse_args()
    if not options.database:
        return on_each_database(__spec__.name, sys.argv[1:])
    with new_site(options.database == "postgresql") as site:
        crowd = Crowd(site, 4 * SLICE if options.throughput else options.students)
        faults = (throughput if options.throughput else last_minute)(site, crowd, options)
        faults += [site.logged()[-3000:]] * ("Internal Server Error" in site.logged())
    print(*(f"  FAILED: {fault}" for fault in faults), sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
