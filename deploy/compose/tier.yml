# The settings of the services in docker-compose.yml. Each reads its own sections; see docs/reference/configuration.md.
# The names in ${...} are the generated secrets.
tier:
  redis:
    uri: redis://:${redis-password}@172.30.45.10:6379
  http:
    key: ${internal-key}
  diameter:
    master:
      host: 172.30.45.12
    # The host is 172.30.45.1.
    allowed-peers: ["*@172.30.45.0/24"]
  master:
    pdf-key: ${internal-key}
    token-service:
      url: http://172.30.45.11:18084
  pdf:
    policy-file: /config/policy.yaml
    token-service:
      url: http://172.30.45.11:18084
      key: ${internal-key}
  p-cscf:
    address: 172.30.45.3
    core: sip:172.30.45.4:5070
    allowed-pdfs: [pdf-1.ims.test, pdf-2.ims.test]
  gateway:
    address: 172.30.45.2
    allowed-sgsns: [172.30.45.0/24]
    allowed-pdfs: [pdf-1.ims.test, pdf-2.ims.test]
    apns:
      ims:
        ipv4-pool: 10.45.0.0/16
        ipv6-pool: 2001:db8:45::/48
        p-cscf: [172.30.45.3]
