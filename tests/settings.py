"""The suite runs on SQLite, or on PostgreSQL where LEAKPATH_TEST_DATABASE_URL names one. Never on real data."""

import atexit
import os
import shutil
import tempfile

from config.memory import collect_less_often

collect_less_often()
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

_folder = tempfile.mkdtemp(prefix="leakpath-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
for _name in [name for name in os.environ if name.startswith("LEAKPATH_") and not name.startswith("LEAKPATH_TEST_")]:
    del os.environ[_name]
os.environ.update(
    LEAKPATH_DATA_DIR=_folder, REDIS_URL="", DATABASE_URL=os.environ.get("LEAKPATH_TEST_DATABASE_URL", "")
)

from config.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
API_REQUESTS_PER_MINUTE = 0
WHITENOISE_AUTOREFRESH = True
