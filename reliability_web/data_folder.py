import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path


def kept_secret(path: Path) -> str:
    """The secret stored at `path`, made on first use. Processes that start together end up with the same one."""
    if not path.exists():
        draft = _draft(path.parent, secrets.token_urlsafe(48))
        try:
            with suppress(FileExistsError):
                path.hardlink_to(draft)  # unlike a rename, never replaces another process's secret
        except OSError:
            draft.replace(path)  # a FAT memory stick has no hard links
        draft.unlink(missing_ok=True)
    return path.read_text(encoding="ascii").strip()


def replace_secret(path: Path, secret: str) -> None:
    _draft(path.parent, secret).replace(path)


def _draft(folder: Path, secret: str) -> Path:
    with tempfile.NamedTemporaryFile("w", encoding="ascii", dir=folder, delete=False) as file:
        file.write(secret)
        file.flush()
        os.fsync(file.fileno())  # a power cut must not leave an empty secret
    return Path(file.name)
