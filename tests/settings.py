"""The product's settings, with a throwaway data folder and a cheap password hash."""

import atexit
import os
import shutil
import tempfile

# A developer's own installation must not change what the tests see.
for _name in [name for name in os.environ if name.startswith("DIESEL_INVENTORY_")]:
    del os.environ[_name]
_home = os.environ["DIESEL_INVENTORY_HOME"] = tempfile.mkdtemp(prefix="diesel-inventory-tests-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)

from inventory.config.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
TIME_ZONE = "UTC"
WHITENOISE_AUTOREFRESH = True
