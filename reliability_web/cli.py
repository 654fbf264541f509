import io
import os
import sys

from django.core.management import execute_from_command_line


def main() -> None:
    if sys.getfilesystemencoding() == "ascii":
        # Under LC_ALL=C, a group's name or a folder in Cyrillic would arrive as undecoded bytes.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.argv])
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "reliability_web.settings")
    # Pipes on Windows default to a legacy code page, which cannot hold every name and formula.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    execute_from_command_line(sys.argv if len(sys.argv) > 1 else [*sys.argv, "serve"])
