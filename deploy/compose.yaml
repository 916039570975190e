# Redis and two silos on a network of their own, with no published port. That is why the silos may be --insecure.
#   export SDK_IMAGE=... RUNTIME_IMAGE=... IES_REDIS_PASSWORD=...
#   docker compose -f deploy/compose.yaml up -d --scale silo=4
#   docker compose -f deploy/compose.yaml run --rm ies plan examples/three-bus/case.yaml --cluster redis://redis:6379
name: ies

x-ies: &ies
  image: ies
  build:
    context: ..
    dockerfile: deploy/Dockerfile
    args:
      SDK_IMAGE: ${SDK_IMAGE:?Name the .NET 10 SDK image}
      RUNTIME_IMAGE: ${RUNTIME_IMAGE:?Name the ASP.NET Core 10 runtime image}
  environment:
    IES_REDIS_PASSWORD: ${IES_REDIS_PASSWORD:?Choose a password}
  depends_on:
    redis: {condition: service_healthy}

services:
  redis:
    image: redis:7
    command: [redis-server, --appendonly, "yes", --requirepass, "${IES_REDIS_PASSWORD}"]
    environment:
      REDISCLI_AUTH: ${IES_REDIS_PASSWORD}
    healthcheck: {test: [CMD, redis-cli, ping], interval: 2s}
    volumes: [redis:/data]
  silo:
    <<: *ies
    entrypoint: [sh, -c, 'exec ies-silo --cluster redis://redis:6379 --address "$$(hostname -i | cut -d" " -f1)" --insecure']
    deploy: {replicas: 2}
    restart: unless-stopped
    stop_grace_period: 30s
  ies:
    <<: *ies
    profiles: [client]
    entrypoint: [ies]
    user: ${IES_USER:-1000}
    working_dir: /cases
    volumes: ["..:/cases"]

networks:
  default: {internal: true}

volumes:
  redis: {}
