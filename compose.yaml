services:
  dayloom:
    build: .
    restart: unless-stopped
    stop_grace_period: 40s
    ports: ["127.0.0.1:8080:8080"]
    # Compose also reads .env by itself, for the ${...} below. It needs those for every command, not only for "up".
    env_file:
      - { path: .env, required: false }
    environment:
      DATABASE_URL: postgres://dayloom@postgres/dayloom
      PGPASSWORD: ${POSTGRES_PASSWORD:?copy .env.example to .env and set it there}
      DAYLOOM_BASE_URL: ${DAYLOOM_BASE_URL:-http://127.0.0.1:8080}
      DAYLOOM_SMTP_URL: ${DAYLOOM_SMTP_URL:-}
      DAYLOOM_MAIL_FROM: ${DAYLOOM_MAIL_FROM:-}
      DAYLOOM_TRUSTED_PROXIES: ${DAYLOOM_TRUSTED_PROXIES:-}
      DAYLOOM_BACKUP_DIR: ${DAYLOOM_BACKUP_DIR:-/backups}
    volumes: ["backups:/backups"]
    depends_on:
      postgres: { condition: service_healthy }
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: dayloom
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?copy .env.example to .env and set it there}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "dayloom"]
      interval: 2s
      retries: 30
volumes:
  backups:
  postgres:
