import atexit
import os
import shutil
import tempfile

# Tests never touch a real site's data, whatever the environment points at.
os.environ["RELIABILITY_DATA_DIR"] = tempfile.mkdtemp(prefix="reliability-tests-")
os.environ.pop("RELIABILITY_URL", None)
os.environ.pop("REDIS_URL", None)
os.environ["DATABASE_URL"] = os.environ.get("TEST_DATABASE_URL", "")
atexit.register(shutil.rmtree, os.environ["RELIABILITY_DATA_DIR"], ignore_errors=True)

from reliability_web.settings import *  # noqa: F403
from reliability_web.settings import DATA_DIR, DATABASES

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, not memory, so that threads lock it as they do on a real site.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"

GUEST_SECONDS = 0  # the whole suite comes from one address
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # spares each test client a scan of the assets
