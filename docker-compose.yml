# docs/deployment.md explains the variables. Put them in a .env file beside this one.
name: pumpaudit

x-app: &app
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    PUMPAUDIT_URL: ${PUMPAUDIT_URL:?the address that users open, such as https://audit.example.org}
    PUMPAUDIT_SECRET_KEY: ${PUMPAUDIT_SECRET_KEY:?at least 50 random characters}
    PUMPAUDIT_TRUSTED_PROXY: ${PUMPAUDIT_TRUSTED_PROXY:-}
    PUMPAUDIT_SMTP_URL: ${PUMPAUDIT_SMTP_URL:-}
    PUMPAUDIT_MAIL_FROM: ${PUMPAUDIT_MAIL_FROM:-}
    PUMPAUDIT_TIME_ZONE: ${PUMPAUDIT_TIME_ZONE:-}
    PUMPAUDIT_LOG_LEVEL: ${PUMPAUDIT_LOG_LEVEL:-info}
    PUMPAUDIT_REQUESTS_PER_MINUTE: ${PUMPAUDIT_REQUESTS_PER_MINUTE:-}
    PUMPAUDIT_AUDIT_SECONDS: ${PUMPAUDIT_AUDIT_SECONDS:-}
    PUMPAUDIT_SEARCH_SECONDS: ${PUMPAUDIT_SEARCH_SECONDS:-}
    PUMPAUDIT_WORKER_SILENCE_SECONDS: ${PUMPAUDIT_WORKER_SILENCE_SECONDS:-}
    DATABASE_URL: postgresql://pumpaudit:${POSTGRES_PASSWORD:?random letters and digits}@postgres/pumpaudit
    REDIS_URL: redis://redis:6379/0
  depends_on:
    postgres: {condition: service_healthy}
    redis: {condition: service_healthy}

services:
  web:
    <<: *app
    command: [pumpaudit, serve, --host, 0.0.0.0, --port, "8000", --no-worker]
    ports: ["${PUMPAUDIT_LISTEN:-127.0.0.1:8000}:8000"]
    volumes: ["data:/data"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 15s
      timeout: 5s
      start_period: 60s

  worker:
    <<: *app
    command: [pumpaudit, worker]
    deploy:
      replicas: ${PUMPAUDIT_WORKERS:-2}
    healthcheck:
      test: [CMD, pumpaudit, worker, --check]
      interval: 60s
      timeout: 30s
      start_period: 60s

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: pumpaudit
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?random letters and digits}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, pumpaudit]
      interval: 5s
      start_period: 30s

  # Redis only wakes the workers. The runs are in PostgreSQL, so it needs no volume.
  redis:
    image: redis:7
    restart: unless-stopped
    user: redis
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  postgres:
