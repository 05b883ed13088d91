"""Settings. What an installation may change comes from the environment."""

from datetime import timedelta

import django_stubs_ext

from . import environment
from .catalogues import compiled_locale_dir
from .paths import ASSETS_DIR, data_home

django_stubs_ext.monkeypatch()

DATA_HOME = data_home()
FIXTURES_DIR = ASSETS_DIR / "fixtures"

DEBUG = False
# On PostgreSQL, prepare() replaces a key from the data folder with the one all machines share.
SECRET_KEY_IS_GIVEN = bool(environment.variable("SECRET_KEY"))
SECRET_KEY = environment.secret_key(DATA_HOME)

_public = environment.public_url()
PUBLIC_URL = f"{_public.scheme}://{_public.netloc}" if _public else ""
ALLOWED_HOSTS = environment.allowed_hosts(_public)
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
CSRF_FAILURE_VIEW = "inventory.views.errors.stale_form"

BEHIND_TLS = PUBLIC_URL.startswith("https:")
TRUSTED_PROXY = environment.trusted_proxy(default="127.0.0.1" if BEHIND_TLS else "")
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = BEHIND_TLS
SECURE_SSL_REDIRECT = SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = BEHIND_TLS
SECURE_SSL_HOST = _public.netloc if _public else None
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if BEHIND_TLS else 0

# `serve --demo` turns this on, for an administrator who does not exist yet.
DEMO_WANTED = False

INSTALLED_APPS = [
    "inventory",
    "calculations",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_tasks",
    "django_tasks_db",
    "ninja",
    "simple_history",
]

MIDDLEWARE = [
    "inventory.operations.middleware.health",
    "django.middleware.security.SecurityMiddleware",
    "inventory.operations.middleware.security_headers",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "inventory.operations.middleware.request_log",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "inventory.operations.middleware.size_limit",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "inventory.config.urls"
WSGI_APPLICATION = "inventory.config.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"

DATABASES = {"default": environment.database(DATA_HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}

LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"
# One backend both throttles and checks the password, so there is no order to keep, and
# `login(request, user)` after a sign-up needs no `backend` argument.
AUTHENTICATION_BACKENDS = ["inventory.operations.throttling.ThrottledBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
PASSWORD_RESET_TIMEOUT = 24 * 3600

# By name and address together: an office shares an address, and a stranger who knows a name
# must not be able to lock its owner out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_CALLABLE = "inventory.views.errors.locked_out"
AXES_CLIENT_IP_CALLABLE = "inventory.operations.throttling.client_address"
AXES_DISABLE_ACCESS_LOG = True
AXES_SENSITIVE_PARAMETERS: list[str] = []
AXES_VERBOSE = False

_mail = environment.mail_server(_public)
EMAIL_HOST, EMAIL_PORT = _mail.host, _mail.port
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = _mail.user, _mail.password
EMAIL_USE_TLS, EMAIL_USE_SSL = _mail.scheme == "smtp+starttls", _mail.scheme == "smtps"
EMAIL_TIMEOUT = 15
DEFAULT_FROM_EMAIL = _mail.sender

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "inventory": {"level": environment.log_level()},
        "django": {"handlers": [], "level": "WARNING"},
        # The request log has the refusals already, and keeps one-time links out.
        "django.request": {"level": "ERROR"},
        "django.security.DisallowedHost": {"level": "CRITICAL"},
        "waitress.queue": {"level": "ERROR"},
    },
}

LANGUAGE_CODE = "en"
LANGUAGES = [("ru", "Русский"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [compiled_locale_dir(ASSETS_DIR / "locale", DATA_HOME / "cache" / "locale")]
TIME_ZONE = environment.time_zone()
USE_TZ = True

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True

MAX_UPLOAD_BYTES = 20 * 1024 * 1024
# Up to here a form refuses the file itself, and keeps the rest of what was typed.
MAX_REQUEST_BYTES = 2 * MAX_UPLOAD_BYTES
DATA_UPLOAD_MAX_MEMORY_SIZE = MAX_UPLOAD_BYTES
# The fuel grid of a site with 5 000 engines posts nine fields for each.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 50_000
