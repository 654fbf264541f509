"""The real server, on a data folder of its own."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

SERVE = [sys.executable, str(Path(__file__).parents[1] / "manage.py"), "serve"]


def environment(data_folder):
    own = {"RELIABILITY_DATA_DIR": str(data_folder), "DJANGO_SETTINGS_MODULE": "reliability_web.settings"}
    ascii_locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    return os.environ | own | ascii_locale | {"DATABASE_URL": "", "PYTHONUNBUFFERED": ""}


@contextmanager
def demo_site(data_folder):
    """Yields the site's address and what the command printed."""
    command = [*SERVE, "--port", "0", "--demo"]
    with subprocess.Popen(command, env=environment(data_folder), stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            printed = ""
            for line in server.stdout:
                printed += line
                if "Sample student C" in line:
                    break
            yield re.search(r"Serving at (http://127.0.0.1:\d+)/", printed)[1], printed
        finally:
            server.terminate()
