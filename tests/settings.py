"""The product's settings, with a data folder and a database that no user owns."""

import atexit
import os
import shutil
import tempfile

os.environ["ESCAPEMENT_HOME"] = tempfile.mkdtemp(prefix="escapement-tests-")
os.environ["DATABASE_URL"] = os.environ.get("TEST_DATABASE_URL", "")
os.environ["REDIS_URL"] = ""
os.environ["ESCAPEMENT_HTTPS"] = "false"
os.environ["ESCAPEMENT_GAUGE_TEST_ADDRESS"] = "none"  # so that no test can reach USGS or CDEC
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.makedirs(os.path.join(os.environ["ESCAPEMENT_HOME"], "queue"))
atexit.register(shutil.rmtree, os.environ["ESCAPEMENT_HOME"], ignore_errors=True)

from escapement_site.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
TIME_ZONE = "America/Los_Angeles"
