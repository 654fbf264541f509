"""A real management command that knows the sample jobs: python -m tests.jobs.process POLL_SECONDS COMMAND …"""

import importlib
import sys

import django
from django.conf import settings
from django.core.management import call_command

if __name__ == "__main__":
    django.setup()
    importlib.import_module("tests.jobs.samples")
    importlib.import_module("jobs.worker").POLL_SECONDS = float(sys.argv[1])
    settings.JOBS_LEASE_SECONDS = 2
    call_command(*sys.argv[2:])
