# The local stack in containers: docker compose up --build. docs/guides/install.md has the rest.
# SIP and GTP are not published, because Docker's proxy would hide their senders. A Linux host reaches them directly.
x-service: &service
  image: ims-tier:0.1.0
  pull_policy: never
  restart: unless-stopped
  read_only: true
  tmpfs: ["/tmp:exec,mode=1777"]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  mem_limit: 640m
  stop_grace_period: 15s
  depends_on: [redis]
  volumes:
    - secrets:/secrets:ro
    - ./deploy/compose:/config:ro

x-settings: &settings
  SPRING_CONFIG_IMPORT: configtree:/secrets/,file:/config/tier.yml

services:
  # Makes the keys on the first start, and ends. Only the containers that mount the volume can read them.
  secrets:
    image: redis:7.2-alpine
    network_mode: none
    read_only: true
    cap_drop: [ALL]
    volumes: ["secrets:/secrets"]
    entrypoint:
      - sh
      - -ec
      - |
        for name in api-key internal-key redis-password; do
          [ -s /secrets/$$name ] || od -An -N24 -tx1 /dev/urandom | tr -d ' \n' >/secrets/$$name
        done

  redis:
    image: redis:7.2-alpine
    restart: unless-stopped
    user: redis
    read_only: true
    cap_drop: [ALL]
    depends_on:
      secrets: {condition: service_completed_successfully}
    volumes: ["secrets:/secrets:ro", "redis:/data"]
    networks: {tier: {ipv4_address: 172.30.45.10}}
    entrypoint:
      - sh
      - -ec
      - |
        exec redis-server - <<END
        bind 172.30.45.10
        dir /data
        appendonly yes
        auto-aof-rewrite-min-size 256mb
        requirepass $$(cat /secrets/redis-password)
        END

  token:
    <<: *service
    # For all of them: builds of one tag would race.
    build: .
    pull_policy: build
    command: [-jar, all-in-one.jar, token-service]
    environment: *settings
    networks: {tier: {ipv4_address: 172.30.45.11}}

  master:
    <<: *service
    command: [-jar, all-in-one.jar, master-pdf-service]
    environment:
      <<: *settings
      TIER_HTTP_KEY: $${api-key}
      TIER_DIAMETER_ADDRESS: 172.30.45.12
    networks: {tier: {ipv4_address: 172.30.45.12}}
    ports: ["127.0.0.1:8080:8080", "127.0.0.1:3868:3868"]

  pdf-1:
    <<: *service
    command: [-jar, all-in-one.jar, pdf-service]
    environment:
      <<: *settings
      TIER_DIAMETER_IDENTITY: pdf-1.ims.test
      TIER_PDF_URL: http://172.30.45.21:18082
    networks: {tier: {ipv4_address: 172.30.45.21}}

  pdf-2:
    <<: *service
    command: [-jar, all-in-one.jar, pdf-service]
    environment:
      <<: *settings
      TIER_DIAMETER_IDENTITY: pdf-2.ims.test
      TIER_PDF_URL: http://172.30.45.22:18082
    networks: {tier: {ipv4_address: 172.30.45.22}}

  gateway:
    <<: *service
    command: [-jar, all-in-one.jar, gateway-adapter]
    environment:
      <<: *settings
      TIER_HTTP_KEY: $${api-key}
      TIER_DIAMETER_IDENTITY: gateway.ims.test
    networks: {tier: {ipv4_address: 172.30.45.2}}

  p-cscf:
    <<: *service
    command: [-jar, all-in-one.jar, p-cscf-service]
    # For IPsec. Docker gives an added capability only to root.
    user: "0:0"
    cap_add: [NET_RAW]
    environment:
      <<: *settings
      TIER_DIAMETER_IDENTITY: p-cscf.ims.test
    networks: {tier: {ipv4_address: 172.30.45.3}}

  # The lab's registrar: any user without a password, and IMS AKA for its test subscribers.
  core:
    <<: *service
    command: [-cp, lab.jar, org.imstier.lab.core.LabCore, 172.30.45.4]
    volumes: []
    networks: {tier: {ipv4_address: 172.30.45.4}}

networks:
  tier:
    ipam:
      config: [{subnet: 172.30.45.0/24}]

volumes:
  secrets: {}
  redis: {}
