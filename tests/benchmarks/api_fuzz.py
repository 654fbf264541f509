"""Runs schemathesis against a server of its own. Exits 1 on a 500, a hang, or a reply that the description rules out.

Install schemathesis anywhere, then: python -m tests.benchmarks.api_fuzz [PATH_TO_SCHEMATHESIS [ITS OPTIONS]]
"""

import os
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from tests.services import free_port

# A request that fits the schema may still be refused, and a blank or an input that does not apply is let through.
CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
HANG_SECONDS = 30
MANAGE = Path(__file__).parents[2] / "manage.py"


def main(schemathesis="schemathesis", *options):
    port = free_port()
    with tempfile.TemporaryDirectory() as folder:
        own_site = {"RELIABILITY_DATA_DIR": folder, "DATABASE_URL": "", "REDIS_URL": "", "RELIABILITY_URL": ""}
        environment = os.environ | own_site | {"RELIABILITY_GUEST_SECONDS": "0", "RELIABILITY_REQUIRE_SIGN_IN": "0"}
        serve = [sys.executable, "-u", MANAGE, "serve", "--port", str(port)]
        with subprocess.Popen(serve, env=environment, stdout=subprocess.PIPE, encoding="utf-8") as server:
            try:
                next(line for line in server.stdout if "Serving at" in line)
                threading.Thread(target=server.stdout.read, daemon=True).start()
                command = [schemathesis, "run", f"http://127.0.0.1:{port}/api/v1/openapi.json", "--checks", CHECKS]
                command += ["--seed", "1", "--max-examples", "50", "--request-timeout", str(HANG_SECONDS)]
                command += ["--suppress-health-check", "all", *options]
                return subprocess.run(command, cwd=folder, check=False).returncode
            finally:
                server.terminate()


if __name__ == "__main__":
    sys.exit(1 if main(*sys.argv[1:]) else 0)
