# One container with SQLite:   docker compose up
# PostgreSQL, API and workers: POSTGRES_PASSWORD=... docker compose --profile cluster up --scale worker=3 api worker

# Each service gets an image tag of its own, since two builds of one tag collide.
x-simplexd: &simplexd
  build: .
  pull_policy: build  # or compose would first look for the tag in a registry
  read_only: true
  restart: unless-stopped
  stop_grace_period: 35s

# There is no default password: without one, PostgreSQL refuses to start and says so.
x-cluster: &cluster
  SIMPLEXD_DATABASE: postgresql://simplexd@postgres/simplexd
  PGPASSWORD: ${POSTGRES_PASSWORD:-}

services:
  simplexd:
    <<: *simplexd
    image: simplexd
    environment:
      SIMPLEXD_API_KEYS: ${SIMPLEXD_API_KEYS:-}
    ports:
      - "127.0.0.1:8000:8000"
    volumes:
      - jobs:/data

  postgres:
    profiles: [cluster]
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: simplexd
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, simplexd]
      interval: 3s
      retries: 20

  api:
    <<: *simplexd
    profiles: [cluster]
    command: [serve, --workers, "0"]
    environment:
      <<: *cluster
      SIMPLEXD_API_KEYS: ${SIMPLEXD_API_KEYS:-}
    ports:
      - "127.0.0.1:8001:8000"
    depends_on: &database
      postgres:
        condition: service_healthy

  worker:
    <<: *simplexd
    profiles: [cluster]
    command: [worker]
    environment: *cluster
    depends_on: *database

volumes:
  jobs:
  postgres:
