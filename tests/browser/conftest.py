import os
import shutil

import pytest
from playwright.sync_api import expect

from tests.classroom import client_of

# Playwright's event loop runs in the test thread, which Django mistakes for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
expect.set_options(timeout=30_000)  # as for actions; the usual 5 s are too few on a busy machine

DISABLED_FEATURES = [
    # Chromium would load the address bar's pop-ups for each profile, unseen, for most of a second.
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup",
    # This list replaces Playwright's, so it repeats what keeps navigation steady and the browser off the network.
    "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,PaintHolding,ThirdPartyStoragePartitioning",
    "AvoidCorsURLLoaderRestartOnRedirect,HttpsUpgrades,HttpsFirstBalancedModeAutoEnable",
    "AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch",
]


@pytest.fixture(scope="session")
def browser_type_launch_args(browser_type_launch_args):
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome", "chrome"))), None)
    if path is None:
        pytest.skip("Chromium is not on PATH")
    arguments = [f"--disable-features={','.join(DISABLED_FEATURES)}"]
    return browser_type_launch_args | {"executable_path": path, "args": arguments}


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
