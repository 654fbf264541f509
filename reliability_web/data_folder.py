import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path


def kept_secret(path: Path) -> str:
    """The secret stored at `path`, made on first use. Processes that start together end up with the same one."""
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", encoding="ascii", dir=path.parent, delete=False) as file:
            file.write(secrets.token_urlsafe(48))
            file.flush()
            os.fsync(file.fileno())  # a power cut must not leave an empty secret
        draft = Path(file.name)
        try:
            with suppress(FileExistsError):
                path.hardlink_to(draft)  # unlike a rename, never replaces another process's secret
        except OSError:
            draft.replace(path)  # a FAT memory stick has no hard links
        draft.unlink(missing_ok=True)
    return path.read_text(encoding="ascii").strip()


def replace_secret(path: Path, secret: str) -> None:
    with tempfile.NamedTemporaryFile("w", encoding="ascii", dir=path.parent, delete=False) as file:
        file.write(secret)
        file.flush()
        os.fsync(file.fileno())
    Path(file.name).replace(path)
