#!/usr/bin/env python3
"""Installs what the application needs into .venv beside this file, then runs it.

python3 run.py [--demo] [--host H] [--port N]   serve the application
python3 run.py COMMAND ...                      run a management command; "help" lists them
python3 run.py test [PYTEST ARGUMENTS]          run the tests
"""

# Standard library only, and no syntax newer than Python 3.6, so that an old Python gets as far as the message below.
import contextlib
import hashlib
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(f"Python 3.11 or newer is needed, and this is {sys.version.split()[0]}. Get it from python.org.")

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / "Scripts" / "python.exe" if sys.platform == "win32" else VENV / "bin" / "python"
LOCK = VENV / "setup.lock"
RUNTIME = "requirements.txt"
DEVELOPMENT = "requirements-dev.txt"

# Fails when the Python behind .venv is gone or has changed version, as after a copy from another computer.
PROBE = (
    "import os, sys, sysconfig;"
    "sys.exit(sys.prefix == sys.base_prefix or not os.path.isdir(sysconfig.get_path('purelib')))"
)
NO_VENV = """Could not create {venv}.
On Debian or Ubuntu, run "sudo apt install python3-venv" and try again. Elsewhere, see the message above."""
NO_INSTALL = """Could not install the packages in {requirements}; pip's own message is above.
This step needs the internet, once. Check the connection (behind a proxy, set HTTPS_PROXY) and the free disk space,
then run the same command again."""


def succeeds(*command: object, quiet: bool = False) -> bool:
    """Runs a set-up step, away from standard input and output: those belong to the user's command."""
    output = subprocess.DEVNULL if quiet else sys.stderr
    try:
        step = subprocess.run(list(map(str, command)), stdin=subprocess.DEVNULL, stdout=output, stderr=output, cwd=ROOT)
    except OSError:
        return False
    return step.returncode == 0


def venv_works() -> bool:
    return succeeds(PYTHON, "-I", "-c", PROBE, quiet=True)


def stamp(requirements: str) -> Path:
    return VENV / f"{requirements}.sha256"


def fingerprint(requirements: str) -> bytes:
    contents = b"".join((ROOT / name).read_bytes() for name in sorted({RUNTIME, requirements}))
    return hashlib.sha256(contents).hexdigest().encode()


def is_ready(requirements: str) -> bool:
    installed = stamp(requirements)
    return installed.exists() and installed.read_bytes() == fingerprint(requirements) and venv_works()


@contextlib.contextmanager
def setup_lock() -> Iterator[None]:
    """Makes a second start wait for the first one's install. The system drops the lock if its holder dies."""
    VENV.mkdir(exist_ok=True)
    with LOCK.open("ab") as lock:
        if sys.platform == "win32":
            import errno
            import msvcrt

            while True:
                try:
                    msvcrt.locking(lock.fileno(), msvcrt.LK_LOCK, 1)
                    break
                except OSError as error:
                    if error.errno != errno.EDEADLOCK:  # Each try gives up with this code after ten seconds.
                        break
        else:
            import fcntl

            with contextlib.suppress(OSError):  # Some network drives have no locks.
                fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def create_venv() -> None:
    print(f"Creating {VENV}", file=sys.stderr, flush=True)
    for leftover in set(VENV.iterdir()) - {LOCK}:
        if leftover.is_dir() and not leftover.is_symlink():
            shutil.rmtree(leftover)
        else:
            leftover.unlink()
    # This script may itself have been started by the Python that was just removed.
    creator = getattr(sys, "_base_executable", sys.executable)
    if not succeeds(creator, "-m", "venv", "--without-pip", VENV):
        sys.exit(NO_VENV.format(venv=VENV))


def forget_half_installed_packages() -> None:
    """pip writes INSTALLER after a package's files, yet takes a package cut off before that for a whole one."""
    for packages in [VENV / "Lib" / "site-packages", *VENV.glob("lib/*/site-packages")]:
        for record in packages.glob("*.dist-info"):
            if not (record / "INSTALLER").exists():
                shutil.rmtree(record)


def install(requirements: str) -> None:
    if not venv_works():
        create_venv()
    forget_half_installed_packages()
    if not (succeeds(PYTHON, "-m", "pip", "--version", quiet=True) or succeeds(PYTHON, "-m", "ensurepip")):
        sys.exit(NO_VENV.format(venv=VENV))
    print(f"Installing {requirements}. This happens once and may take a few minutes.", file=sys.stderr, flush=True)
    if not succeeds(PYTHON, "-m", "pip", "install", "--no-input", "--disable-pip-version-check", "-r", requirements):
        sys.exit(NO_INSTALL.format(requirements=requirements))
    for name in {RUNTIME, requirements}:
        stamp(name).write_bytes(fingerprint(name))


def prepare(requirements: str) -> None:
    if not is_ready(requirements):
        with setup_lock():
            if not is_ready(requirements):
                install(requirements)


def hand_over(arguments: list[str]) -> None:
    command = [str(PYTHON), *arguments]
    if sys.platform == "win32":  # Windows has no true exec. Ctrl+C reaches the child too, which decides when to stop.
        signal.signal(signal.SIGINT, lambda number, frame: None)
        sys.exit(subprocess.call(command))
    os.execv(PYTHON, command)


def main(arguments: list[str]) -> None:
    if arguments in (["-h"], ["--help"]):
        print(__doc__)
        return
    testing = arguments[:1] == ["test"]
    try:
        prepare(DEVELOPMENT if testing else RUNTIME)
    except KeyboardInterrupt:
        sys.exit("Set-up was interrupted. Run the same command again to finish it.")
    except OSError as error:
        sys.exit(f"Could not set up {VENV}: {error}\nUnpack the whole project into a folder that you may write to.")
    if testing:
        os.chdir(ROOT)
        hand_over(["-m", "pytest", *(arguments[1:] or ["-n", "auto"])])
    elif not arguments or arguments[0].startswith("-"):
        hand_over([str(ROOT / "manage.py"), "serve", *arguments])
    else:
        hand_over([str(ROOT / "manage.py"), *arguments])


if __name__ == "__main__":
    main(sys.argv[1:])
