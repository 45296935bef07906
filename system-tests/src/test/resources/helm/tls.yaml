settings:
  server.ssl.bundle: tier
  tier.p-cscf:
    tls: {certificate: /tls/own.pem, private-key: /tls/own.key}
monitoring:
  serviceMonitor: true
  endpoint: {scheme: https}
