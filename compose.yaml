# A department's site. docs/containers.md has the steps.
name: reliability

x-site: &site
  build: .
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    RELIABILITY_URL: ${RELIABILITY_URL:?Put the site's public address in .env}
    RELIABILITY_PROXY: &proxy_address 172.29.71.2
    DATABASE_URL: postgres://reliability:${DATABASE_PASSWORD:?Put a password in .env}@database:5432/reliability
    REDIS_URL: redis://redis:6379/0
  volumes:
    - data:/var/lib/reliability # The two secrets, which web and worker must share.

services:
  database:
    image: postgres:15
    user: postgres
    restart: unless-stopped
    shm_size: 256mb
    command: [postgres, -c, max_connections=200] # On eight cores the site may hold over the default 100.
    environment:
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?Put a password in .env}
    volumes:
      - database:/var/lib/postgresql/data
      - ./containers/database.sql:/docker-entrypoint-initdb.d/database.sql:ro
    healthcheck:
      # Over TCP, since the server that runs database.sql listens only on a socket.
      test: [CMD, pg_isready, --host, 127.0.0.1]
      interval: 5s
      start_period: 1m

  redis:
    image: redis:7
    user: redis
    restart: unless-stopped
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

  web:
    <<: *site
    depends_on:
      database: { condition: service_healthy }
      redis: { condition: service_healthy }
    networks:
      default:
      front: { ipv4_address: 172.29.71.3 } # nginx looks it up only once.

  worker:
    <<: *site
    command: [worker]
    depends_on:
      web: { condition: service_healthy }
    healthcheck:
      # A busy worker does not answer Celery's ping, but the site hears from it.
      test:
        - CMD
        - python
        - -c
        - |
          import json
          from urllib.request import Request, urlopen
          assert json.load(urlopen(Request("http://web:8000/healthz", headers={"Host": "localhost"})))["worker"] == "ok"
      interval: 10s
      start_period: 1m

  proxy:
    image: nginxinc/nginx-unprivileged:stable-alpine
    restart: unless-stopped
    depends_on:
      web: { condition: service_healthy }
    ports: ["80:8080", "443:8443"]
    ulimits: { nofile: 32768 } # For the connections that nginx-main.conf allows.
    networks:
      front: { ipv4_address: *proxy_address }
    volumes:
      - ./containers/nginx-main.conf:/etc/nginx/nginx.conf:ro
      - ./containers/nginx.conf:/etc/nginx/conf.d/default.conf:ro
    secrets: [site.crt, site.key]
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8080/healthz"]
      interval: 10s

networks:
  front:
    ipam:
      config: [{ subnet: 172.29.71.0/29 }]

volumes:
  data:
  database:

secrets:
  site.crt: { file: ./tls/site.crt }
  site.key: { file: ./tls/site.key }
