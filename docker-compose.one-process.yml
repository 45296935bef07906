# Put over docker-compose.yml, this runs all services in one container, on the same data:
#   docker compose -f docker-compose.yml -f docker-compose.one-process.yml up --build
# That container has one address, so SIP, GTP and Diameter are all at the master's.
x-off: &off
  profiles: [separate]

services:
  token: *off
  pdf-1: *off
  pdf-2: *off
  gateway: *off
  p-cscf: *off

  master:
    build: .
    pull_policy: build
    # For IPsec. Docker gives an added capability only to root.
    user: "0:0"
    cap_add: [NET_RAW]
    environment:
      TIER_HTTP_KEY: $${internal-key}
      TIER_MASTER_TOKENSERVICE_URL: http://172.30.45.12:18084
      TIER_PDF_TOKENSERVICE_URL: http://172.30.45.12:18084
      TIER_PDF_URL: http://172.30.45.12:$${server.port}
    command:
      - -Xmn96m
      - -jar
      - all-in-one.jar
      - token-service
      - master-pdf-service
      - --tier.http.key=$${api-key}
      - pdf-service
      - --tier.diameter.identity=pdf-1.ims.test
      - pdf-service
      - --tier.diameter.identity=pdf-2.ims.test
      - --server.port=18083
      - gateway-adapter
      - --tier.http.key=$${api-key}
      - --tier.diameter.identity=gateway.ims.test
      - --tier.gateway.address=172.30.45.12
      - --tier.gateway.apns.ims.p-cscf=172.30.45.12
      - p-cscf-service
      - --tier.diameter.identity=p-cscf.ims.test
      - --tier.p-cscf.address=172.30.45.12
