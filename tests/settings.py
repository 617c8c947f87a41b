"""The product's settings on a throw-away data directory, with a broker that nobody listens to."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="pumpaudit-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
for _name in [name for name in os.environ if name.startswith("PUMPAUDIT_") or name in {"DATABASE_URL", "REDIS_URL"}]:
    del os.environ[_name]
os.environ.update(PUMPAUDIT_DATA_DIR=_folder, PUMPAUDIT_URL="http://testserver")

from pumpaudit.settings import *  # noqa: E402, F403
from pumpaudit.settings import DATA_DIR, DATABASES  # noqa: E402

DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / "test.sqlite3"}
DATABASES["default"]["CONN_MAX_AGE"] = 0
DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CELERY_BROKER_URL, CELERY_BROKER_TRANSPORT_OPTIONS = "memory://localhost", {}
WHITENOISE_AUTOREFRESH = True
STATIC_ROOT = None
