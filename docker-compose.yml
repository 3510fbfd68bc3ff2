# Put ESCAPEMENT_DOMAIN and POSTGRES_PASSWORD in .env. See docs/deployment.md.
name: escapement

x-application: &application
  build: .
  init: true
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://escapement:${POSTGRES_PASSWORD:?set it in .env}@postgres/escapement
    REDIS_URL: redis://redis:6379/0
    ALLOWED_HOSTS: ${ESCAPEMENT_DOMAIN:?set it in .env}
    ESCAPEMENT_HTTPS: "true"
    ESCAPEMENT_TIME_ZONE: ${ESCAPEMENT_TIME_ZONE:-America/Los_Angeles}
    ESCAPEMENT_MAP_TILES: ${ESCAPEMENT_MAP_TILES:-}
    ESCAPEMENT_MAP_CREDIT: ${ESCAPEMENT_MAP_CREDIT:-}
    ESCAPEMENT_MAP_ZOOM: ${ESCAPEMENT_MAP_ZOOM:-16}
  volumes:
    - data:/data

services:
  web:
    <<: *application
    # It believes the proxy's headers, so its port must never be published.
    command: [escapement, serve, --host, 0.0.0.0, --port, "8000", --no-worker]
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_started }
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 10s
      start_period: 5m

  worker:
    <<: *application
    command: [escapement, worker]
    depends_on:
      web: { condition: service_healthy } # it has migrated

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: escapement
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, escapement]
      interval: 5s
      start_period: 1m

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""] # a lost message is sent again

  proxy:
    image: caddy:2
    restart: unless-stopped
    ports: ["80:80", "443:443"]
    environment:
      ESCAPEMENT_DOMAIN: ${ESCAPEMENT_DOMAIN:?set it in .env}
      ESCAPEMENT_UPSTREAM: web:8000
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data

volumes:
  data:
  postgres:
  certificates:
