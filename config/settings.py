"""Settings come from the environment; docs/reference/settings.md lists them."""

import os
import re
from urllib.parse import unquote, urlsplit

from config import job_kinds
from config.connection import database_settings
from config.environment import data_dir, kept_secret, listed, reading
from riskengine import __version__

DATA_DIR = data_dir()
DATA_DIR.mkdir(parents=True, exist_ok=True, mode=0o700)
SECRET_KEY = os.environ.get("LEAKPATH_SECRET_KEY") or kept_secret(DATA_DIR / "secret-key")
DEBUG = os.environ.get("LEAKPATH_DEBUG") == "1"
IS_DEMO = os.environ.get("LEAKPATH_DEMO") == "1"

with reading("LEAKPATH_URL", "https://wells.example.org or https://example.org/leakpath") as _text:
    PUBLIC_URL = _text.rstrip("/")
    _public = urlsplit(PUBLIC_URL)
    if PUBLIC_URL and not re.fullmatch(r"(?i)https?://[^/?#\s]+(/[a-z0-9._~-]+)*", PUBLIC_URL):
        raise ValueError
# The path under which every page is served, or "".
URL_PREFIX = _public.path
FORCE_SCRIPT_NAME = URL_PREFIX or None
SESSION_COOKIE_PATH = CSRF_COOKIE_PATH = f"{URL_PREFIX}/"
LOOPBACK_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS = [*LOOPBACK_HOSTS, *listed("LEAKPATH_ALLOWED_HOSTS")]
if PUBLIC_URL:
    ALLOWED_HOSTS.append(_public.hostname or "")
    CSRF_TRUSTED_ORIGINS = [f"{_public.scheme}://{_public.netloc}"]
if PUBLIC_URL.startswith("https:"):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    # Monitors call the server itself, which speaks no TLS.
    SECURE_REDIRECT_EXEMPT = [rf"^({re.escape(URL_PREFIX[1:])}/)?(healthz|metrics)$"]
    SECURE_HSTS_SECONDS = 31_536_000
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_filters",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "wells",
    "barriers",
    "assessments",
    "frontend",
]
MIDDLEWARE = [
    "config.addressing.right_host",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "assessments.monitoring.metrics.timed",
    "frontend.shared.middleware.guard",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "frontend.shared.once.once",
    "frontend.shared.units.in_readers_units",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "config.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "frontend.shared.navigation.site",
            ],
            "builtins": ["django.templatetags.static", "frontend.shared.tags"],
        },
    }
]
FORM_RENDERER = "frontend.shared.forms.Renderer"

DATABASES = {"default": database_settings(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "wells.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
OIDC_ISSUER, OIDC_CLIENT_ID, OIDC_CLIENT_SECRET = (
    os.environ.get(f"LEAKPATH_OIDC_{name}", "") for name in ("ISSUER", "CLIENT_ID", "CLIENT_SECRET")
)
OIDC_CREATE_VIEWERS, OIDC_TRUST_EMAIL = (
    os.environ.get(f"LEAKPATH_OIDC_{name}") == "1" for name in ("CREATE_VIEWERS", "TRUST_EMAIL")
)
with reading("LEAKPATH_API_REQUESTS_PER_MINUTE", "6000") as _text:
    API_REQUESTS_PER_MINUTE = int(_text or 6000)
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "fleet"
# Cookies ignore ports, so a demo would otherwise log its user out of the real server beside it.
SESSION_COOKIE_NAME = "leakpath_demo" if IS_DEMO else "leakpath"

TIME_ZONE = "UTC"
USE_I18N = False
STATIC_URL = f"{URL_PREFIX}/static/"
WHITENOISE_STATIC_PREFIX = "/static/"
WHITENOISE_USE_FINDERS = True
WHITENOISE_AUTOREFRESH = DEBUG
DATA_UPLOAD_MAX_MEMORY_SIZE = 10_000_000
DATA_UPLOAD_MAX_NUMBER_FIELDS = 50_000

REDIS_URL = os.environ.get("REDIS_URL", "")
with reading("LEAKPATH_HISTORY_YEARS", "2") as _text:
    if not 1 <= (HISTORY_YEARS := int(_text or 2)) <= 30:
        raise ValueError
with reading("LEAKPATH_SWEEP_SECONDS", "30") as _text:
    if not 0 < (SWEEP_SECONDS := float(_text or 30)) <= 86_400:
        raise ValueError

with reading("LEAKPATH_SMTP_URL", "smtp+tls://user:password@host:587") as _text:
    _smtp = urlsplit(_text)
    if _text and not (_smtp.hostname and _smtp.scheme in ("smtp", "smtp+tls", "smtps")):
        raise ValueError
    EMAIL_USE_TLS, EMAIL_USE_SSL = _smtp.scheme == "smtp+tls", _smtp.scheme == "smtps"
    EMAIL_PORT = _smtp.port or (465 if EMAIL_USE_SSL else 587 if EMAIL_USE_TLS else 25)
EMAIL_HOST, EMAIL_TIMEOUT = _smtp.hostname or "", 10
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = unquote(_smtp.username or ""), unquote(_smtp.password or "")
DEFAULT_FROM_EMAIL = os.environ.get("LEAKPATH_MAIL_FROM") or f"leakpath@{_public.hostname or 'localhost'}"

JOB_HANDLERS = job_kinds.HANDLERS

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "wells.people.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["wells.api.defaults.HasRole"],
    "DEFAULT_THROTTLE_CLASSES": ["wells.api.defaults.PerUser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["wells.api.defaults.DocumentParser"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "wells.api.defaults.Paging",
    "DEFAULT_SCHEMA_CLASS": "wells.api.schema.Operations",
    "EXCEPTION_HANDLER": "wells.api.errors.handle",
    "URL_FORMAT_OVERRIDE": None,
    # The OpenAPI schema describes the routes; OPTIONS does not.
    "DEFAULT_METADATA_CLASS": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Leakpath",
    "DESCRIPTION": "Leak frequency, cumulative risk and days to limit of oil and gas wells.",
    "VERSION": __version__,
    "OAS_VERSION": "3.1.0",
    "SERVERS": [{"url": URL_PREFIX}] if URL_PREFIX else [],
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["rest_framework.permissions.IsAuthenticated"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": f"{STATIC_URL}frontend/icon.svg",
    "SWAGGER_UI_SETTINGS": {"validatorUrl": None, "deepLinking": True},
    "POSTPROCESSING_HOOKS": ["wells.api.description.keywords.correct"],
    "PATH_CONVERTER_OVERRIDES": {"row": int},
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"django": {"handlers": [], "level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
