x-leakpath: &leakpath
  build: .
  restart: unless-stopped
  volumes: ["data:/data"]
  environment:
    # The password stays out of the address, where / and # would break it. libpq reads PGPASSWORD.
    DATABASE_URL: postgres://leakpath@postgres/leakpath
    PGPASSWORD: "${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}"
    REDIS_URL: redis://redis:6379/0
    # From the shell, or from a file named .env beside this one. An empty setting takes its default.
    LEAKPATH_URL: "${LEAKPATH_URL:-}"
    LEAKPATH_ALLOWED_HOSTS: "${LEAKPATH_ALLOWED_HOSTS:-}"
    LEAKPATH_SECRET_KEY: "${LEAKPATH_SECRET_KEY:-}"
    LEAKPATH_PASSWORD: "${LEAKPATH_PASSWORD:-}"
    LEAKPATH_SMTP_URL: "${LEAKPATH_SMTP_URL:-}"
    LEAKPATH_MAIL_FROM: "${LEAKPATH_MAIL_FROM:-}"
    LEAKPATH_API_REQUESTS_PER_MINUTE: "${LEAKPATH_API_REQUESTS_PER_MINUTE:-}"
    LEAKPATH_SWEEP_SECONDS: "${LEAKPATH_SWEEP_SECONDS:-}"
    LEAKPATH_PROCESSES: "${LEAKPATH_PROCESSES:-}"
    LEAKPATH_HISTORY_YEARS: "${LEAKPATH_HISTORY_YEARS:-}"
    LEAKPATH_LOCK_WAIT_SECONDS: "${LEAKPATH_LOCK_WAIT_SECONDS:-}"
    LEAKPATH_DEBUG: "${LEAKPATH_DEBUG:-}"
    LEAKPATH_OIDC_ISSUER: "${LEAKPATH_OIDC_ISSUER:-}"
    LEAKPATH_OIDC_CLIENT_ID: "${LEAKPATH_OIDC_CLIENT_ID:-}"
    LEAKPATH_OIDC_CLIENT_SECRET: "${LEAKPATH_OIDC_CLIENT_SECRET:-}"
    LEAKPATH_OIDC_CREATE_VIEWERS: "${LEAKPATH_OIDC_CREATE_VIEWERS:-}"
    LEAKPATH_OIDC_TRUST_EMAIL: "${LEAKPATH_OIDC_TRUST_EMAIL:-}"

services:
  web:
    <<: *leakpath
    command: leakpath serve --host 0.0.0.0
    ports: ["127.0.0.1:8000:8000"]
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_started}
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s
      start_period: 60s
  worker:
    <<: *leakpath
    command: leakpath worker
    depends_on:
      web: {condition: service_healthy}
  beat:
    <<: *leakpath
    command: leakpath beat
    depends_on:
      web: {condition: service_healthy}
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: leakpath
      POSTGRES_PASSWORD: "${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}"
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "leakpath"]
      interval: 5s
  redis:
    image: redis:7
    restart: unless-stopped
    command: redis-server --save ""

volumes:
  data:
  postgres:
