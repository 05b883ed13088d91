"""For a WSGI server other than the one that `serve` runs."""

import importlib
import os

from django.core.wsgi import get_wsgi_application
from django.db import connections

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "inventory.config.settings")
application = get_wsgi_application()
importlib.import_module("inventory.installation").prepare()
connections.close_all()  # a server that forks must not share this connection
