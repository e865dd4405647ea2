# One venue and its PostgreSQL, reachable from this host only. docs/deploying.md has the steps.
services:
  venue:
    build:
      context: ../..
      dockerfile: deploy/docker/Dockerfile
    environment:
      VENUE_DATABASE_URL: postgresql://venue@postgres/venue
      PGPASSWORD: ${POSTGRES_PASSWORD:?put POSTGRES_PASSWORD in .env}
    depends_on:
      postgres:
        condition: service_healthy
    networks: [default, database]
    ports:
      - "127.0.0.1:9878:9878"
      - "127.0.0.1:8080:8080"
    volumes:
      - home:/var/lib/venue
    healthcheck:
      # With http.tls_certificate set, this must speak HTTPS.
      test:
        - CMD
        - python
        - -c
        - from http.client import HTTPConnection as C; c = C("127.0.0.1", 8080); c.request("GET", "/live"); exit(c.getresponse().status != 200)
      interval: 10s
      timeout: 5s
      start_period: 60s
    init: true
    restart: unless-stopped
    stop_grace_period: 60s
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  postgres:
    image: postgres:16
    environment:
      POSTGRES_USER: venue
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?put POSTGRES_PASSWORD in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
    networks: [database]
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the image's first start runs a temporary server on the Unix socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, venue]
      interval: 2s
      retries: 60
    restart: unless-stopped
    stop_grace_period: 60s
    shm_size: 256m
    security_opt: ["no-new-privileges:true"]

networks:
  default: {}
  database:
    internal: true

volumes:
  home: {}
  database: {}
