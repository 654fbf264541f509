import os
import shutil

import pytest

from tests.classroom import client_of

# Playwright's event loop runs in the test thread, which Django mistakes for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"


@pytest.fixture(scope="session")
def browser_type_launch_args(browser_type_launch_args):
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome", "chrome"))), None)
    if path is None:
        pytest.skip("Chromium is not on PATH")
    return browser_type_launch_args | {"executable_path": path}


@pytest.fixture
def open_page(browser, live_server):
    """Opens a page in a browser profile of its own. Script errors and requests to other hosts fail the test."""
    contexts, faults = [], []

    def note_request(request):
        if not request.url.startswith((live_server.url, "data:", "blob:")):
            faults.append(f"request to {request.url}")

    def note_message(message):
        if message.type == "error" and "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_(user=None, **options):
        contexts.append(browser.new_context(base_url=live_server.url, **options))
        if user:
            session = client_of(user).session.session_key
            contexts[-1].add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", note_message)
        page.on("request", note_request)
        return page

    yield open_
    for context in contexts:
        context.close()
    assert faults == []
