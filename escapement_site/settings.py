"""Settings, from the environment. docs/deployment.md lists the variables."""

from datetime import timedelta
from importlib.resources import files
from pathlib import Path
from typing import Any

import django_stubs_ext
import environ
from django.utils.functional import lazy
from platformdirs import user_data_path
from tzlocal import get_localzone_name

from escapement_site import __version__
from escapement_site.home import secret_key
from escapement_site.static_headers import keep_from_old_phones
from escapement_site.tiles import tile_address

django_stubs_ext.monkeypatch()  # lets ModelForm[Season] and its kin be written at run time
env = environ.Env()

VERSION = __version__
HOME = (
    Path(env.str("ESCAPEMENT_HOME", "") or user_data_path("escapement", False))
    .expanduser()
    .resolve()
)
_PACKAGE = Path(__file__).resolve().parent
# A wheel has these folders inside the package, and a checkout has them beside it.
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

# Lazy, so that `escapement estimate` on files leaves nothing on disk.
SECRET_KEY = lazy(secret_key, str)(HOME)
DEBUG = False
ALLOWED_HOSTS = [host.strip() for host in env.list("ALLOWED_HOSTS", default=[])]
ALLOWED_HOSTS += ["localhost", "127.0.0.1", "[::1]"]

INSTALLED_APPS = [
    "escapement_site",
    "surveys",
    "estimates",
    "reports",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "rest_framework",
    "simple_history",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "escapement_site.middleware.protect_pages",
    "escapement_site.outages.OutageMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "escapement_site.sessions.keep_signed_in",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "escapement_site.urls"
FORM_RENDERER = "surveys.forms.base.Renderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.static", "surveys.templatetags.formats"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "surveys.access.navigation",
                "surveys.navigation.around",
            ],
        },
    }
]
MANUAL_ROOT = _ASSETS  # it holds README.md and docs/
STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static", ("leaflet", str(files("xstatic.pkg.leaflet") / "data"))]
WHITENOISE_USE_FINDERS = True  # so there is no collectstatic step
WHITENOISE_ADD_HEADERS_FUNCTION = keep_from_old_phones

# A map's background. With none, no page asks another host for anything. See docs/maps.md.
MAP_TILES = tile_address(env.str("ESCAPEMENT_MAP_TILES", ""))
MAP_CREDIT = env.str("ESCAPEMENT_MAP_CREDIT", "")
MAP_ZOOM = int(env.str("ESCAPEMENT_MAP_ZOOM", "") or 16)

WEB_PROCESSES = env.str("ESCAPEMENT_WEB_PROCESSES", "")  # checked by `serve`

DATABASES: dict[str, dict[str, Any]] = {
    "default": env.db_url_config(url)
    if (url := env.str("DATABASE_URL", ""))
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": HOME / "escapement.sqlite3"}
}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",  # writers queue, and do not fail halfway
        "timeout": 120,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA cache_size=-32000",
    }
else:
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 10)
DATABASES["default"] |= {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}
# For commands and workers. `serve` uses shared_cache.py in its place.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "OPTIONS": {"MAX_ENTRIES": 1000},
    }
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True
SIMPLE_HISTORY_DATE_INDEX = False

QUEUE_FOLDER = HOME / "queue"
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any]
if CELERY_BROKER_URL := env.str("REDIS_URL", ""):
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "socket_connect_timeout": 1,
        "socket_timeout": 5,
        "max_retries": 0,
    }
else:
    CELERY_BROKER_TRANSPORT = "escapement_site.broker:Transport"
    CELERY_BROKER_URL = "filesystem://"
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": str(QUEUE_FOLDER),
        "data_folder_out": str(QUEUE_FOLDER),
        "polling_interval": 0.1,
    }
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False  # the sweep sends it again
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = True  # idle here; unset, it warns
JOB_TIME_LIMIT = timedelta(seconds=env.float("ESCAPEMENT_JOB_SECONDS", 1800))
JOB_SILENCE_LIMIT = timedelta(seconds=env.float("ESCAPEMENT_JOB_SILENCE_SECONDS", 30))
GAUGE_TIME_LIMIT = timedelta(seconds=env.float("ESCAPEMENT_GAUGE_SECONDS", 60))
GAUGE_TEST_ADDRESS = env.str("ESCAPEMENT_GAUGE_TEST_ADDRESS", "")  # see surveys/gauges/web.py

AUTH_USER_MODEL = "surveys.User"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
SESSION_COOKIE_AGE = 14 * 24 * 3600  # from the last day of use: see sessions.py
AXES_FAILURE_LIMIT = 8
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_LOCKOUT_TEMPLATE = "accounts/locked_out.html"
AXES_LOCKOUT_CALLABLE = "escapement_site.lockout.locked_out"
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False  # or a crew that keeps trying never gets in
AXES_RESET_ON_SUCCESS = True

BEHIND_HTTPS_PROXY = env.bool("ESCAPEMENT_HTTPS", False)
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = BEHIND_HTTPS_PROXY
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = BEHIND_HTTPS_PROXY
SECURE_HSTS_SECONDS = 31_536_000 if BEHIND_HTTPS_PROXY else 0
SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
CSRF_FAILURE_VIEW = "escapement_site.views.stale_form"
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000  # a typed table of 120 periods

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "surveys.api.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "surveys.api.base.Pagination",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "surveys.api.base.handle_exception",
    "COERCE_DECIMAL_TO_STRING": False,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Escapement",
    "DESCRIPTION": "Salmon spawner surveys and estimates.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [],
}

LANGUAGE_CODE = "en-gb"
USE_I18N = False
TIME_ZONE = env.str("ESCAPEMENT_TIME_ZONE", "") or get_localzone_name() or "UTC"
DATE_FORMAT = "j M Y"
DATETIME_FORMAT = "j M Y, H:i"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "filters": {"disk": {"()": "surveys.disk.NameFullDisk"}},
    "handlers": {
        "stderr": {"class": "logging.StreamHandler", "formatter": "plain", "filters": ["disk"]}
    },
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {name: {"level": "ERROR"} for name in ("django.request", "waitress.queue", "kombu")},
}
