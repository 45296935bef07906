image: {repository: registry.example/ims-tier, tag: 0.1.0-1, pullSecrets: [{name: registry}]}
realm: ims.mnc001.mcc001.3gppnetwork.org
existingSecret: tier-keys
policy: |
  media:
    audio: {default: 64 kbps}
settings: {tier: {redis: {replicas: 1}}}
master:
  allowedPeers: ["smf.epc.example@192.0.2.7"]
  diameterService: {type: LoadBalancer}
pdf: {replicas: 4}
pCscf:
  replicas: 2
  core: ["sip:192.0.2.20:4060"]
  exposure: loadBalancer
  advertisedAddress: 198.51.100.10
  settings: {tier: {p-cscf: {tls: {certificate: /tls/tls.crt, private-key: /tls/tls.key}}}}
volumes: [{name: tls, secret: {secretName: sip-tls}}]
volumeMounts: [{name: tls, mountPath: /tls}]
gateway:
  exposure: loadBalancer
  allowedSgsns: [192.0.2.0/28]
  instances:
    - {name: a, advertisedAddress: 198.51.100.11, apns: {ims: {ipv4-pool: 10.45.0.0/17}}}
    - {name: b, advertisedAddress: 198.51.100.12, apns: {ims.example: {ipv4-pool: 10.45.128.0/17}}}
redis: {bundled: false, existingSecret: redis-uri}
networkPolicy:
  diameterFrom: [{ipBlock: {cidr: 192.0.2.7/32}}]
monitoring: {serviceMonitor: true, alertRules: true, dashboard: true, labels: {release: prometheus}}
