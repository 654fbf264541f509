"""run.py is tried on a tiny sample project with a real venv and a real pip, and with no network."""

import json
import os
import shutil
import signal
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

RUN = Path(__file__).parent.parent / "run.py"
OFFLINE = {**os.environ, "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": "wheels"}
MANAGE = """
import json, os, sys, sample
print(json.dumps({"arguments": sys.argv[1:], "cwd": os.getcwd(), "version": sample.VERSION}), flush=True)
sys.stderr.write(sys.stdin.read())
sys.exit(3)
"""
PYTEST = "import json, os, sys; print(json.dumps({'arguments': sys.argv[1:], 'cwd': os.getcwd()}))"


def write_wheel(project, name, version, source):
    with zipfile.ZipFile(project / "wheels" / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        info = f"{name}-{version}.dist-info"
        wheel.writestr(f"{name}.py", source)
        wheel.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
        wheel.writestr(f"{info}/RECORD", f"{name}.py,,\n{info}/METADATA,,\n{info}/WHEEL,,\n{info}/RECORD,,\n")


def start(project, *arguments):
    command = [sys.executable, project / "run.py", *arguments]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    return subprocess.Popen(command, cwd=project.parent, env=OFFLINE, encoding="utf-8", errors="replace", **pipes)


def finish(process, typed=""):
    output, errors = process.communicate(typed)
    return process.returncode, json.loads(output) if output else None, errors


def run(project, *arguments):
    return finish(start(project, *arguments))


@pytest.fixture(scope="module")
def first_start(tmp_path_factory):
    """A new project, and the outcomes of two simultaneous first starts."""
    project = tmp_path_factory.mktemp("run") / "sample project"
    (project / "wheels").mkdir(parents=True)
    shutil.copy(RUN, project)
    (project / "manage.py").write_text(MANAGE, encoding="utf-8")
    (project / "requirements.txt").write_bytes(b"sample==1\n")
    (project / "requirements-dev.txt").write_bytes(b"-r requirements.txt\npytest\n")
    write_wheel(project, "sample", 1, "VERSION = 1")
    write_wheel(project, "sample", 2, "VERSION = 2")
    write_wheel(project, "pytest", 1, PYTEST)
    processes = [start(project, "calc"), start(project, "calc")]
    return project, [finish(process, "typed input") for process in processes]


@pytest.fixture
def project(first_start, tmp_path):
    """The installed project, in a folder other than the one it was installed in."""
    return shutil.copytree(first_start[0], tmp_path / "moved", symlinks=True)


def test_two_first_starts_install_once_and_pass_input_output_and_exit_code_through(first_start):
    project, outcomes = first_start
    for code, output, errors in outcomes:
        assert (code, output) == (3, {"arguments": ["calc"], "cwd": str(project.parent), "version": 1})
        assert errors.endswith("typed input")
    assert sum("Installing requirements.txt" in errors for _, _, errors in outcomes) == 1


def test_a_moved_project_serves_without_installing_again(project):
    shutil.rmtree(project / "wheels")
    for options in [[], ["--demo", "--port", "1234"]]:
        _, output, errors = run(project, *options)
        assert (output["arguments"], errors) == (["serve", *options], "")


def test_a_failed_install_is_explained_and_changed_requirements_are_installed(project):
    (project / "requirements.txt").write_bytes(b"sample==3\n")
    code, output, errors = run(project)
    assert (code, output) == (1, None)
    assert "needs the internet" in errors
    (project / "requirements.txt").write_bytes(b"sample==2\n")
    assert run(project)[1]["version"] == 2


def test_an_install_cut_off_inside_a_package_is_finished(project):
    for pattern in ["*.sha256", "**/sample.py", "**/sample-1.dist-info/INSTALLER"]:
        next((project / ".venv").glob(pattern)).unlink()
    assert run(project)[1]["version"] == 1


def test_a_venv_whose_python_is_gone_is_made_anew(project):
    for python in (project / ".venv").glob("*/python*"):
        if not python.is_dir():
            python.unlink()
    assert run(project)[1]["version"] == 1


def test_tests_run_from_the_project_root_with_the_development_requirements(project):
    assert run(project, "test")[1] == {"arguments": ["-n", "auto"], "cwd": str(project)}
    assert run(project, "test", "-k", "two words") == (0, {"arguments": ["-k", "two words"], "cwd": str(project)}, "")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no exec")
def test_a_signal_reaches_the_command_itself(project):
    source = "import os, sys; print(os.getpid(), flush=True); sys.stdin.read()"
    (project / "manage.py").write_text(source, encoding="utf-8")
    with start(project) as process:
        assert int(process.stdout.readline()) == process.pid
        process.terminate()
        assert process.wait() == -signal.SIGTERM


def test_an_old_python_is_told_what_is_needed():
    pretend = "import runpy, sys; sys.version_info = (3, 8); runpy.run_path(sys.argv[1])"
    result = subprocess.run([sys.executable, "-c", pretend, RUN], capture_output=True, text=True)
    assert result.returncode == 1
    assert result.stderr.startswith("Python 3.11 or newer is needed")
