"""Watching a run of any kind from a page.

The page includes `jobs/watched.html` and hands its htmx requests to `poll`. Both need these in their context:

- `run`, and `cancel_url` to post to;
- `ended_template`, which takes the progress panel's place when the run has ended. If it has an element with the id
  `run-focus`, the keyboard moves there from Cancel. It may include `jobs/stopped.html`;
- optionally `details_template`, shown under the bar.
"""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django_htmx.http import reswap, retarget


def poll(request: HttpRequest, context: dict[str, Any]) -> HttpResponse:
    run = context["run"]
    # A screen reader hears of a new state, and not of every step of the bar.
    response = render(request, "jobs/poll.html", context | {"is_news": request.GET.get("seen") != run.status})
    return response if run.is_active else reswap(retarget(response, "#run"), "innerHTML")
