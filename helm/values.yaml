# docs/guides/install.md explains these. Each `settings` takes what docs/reference/configuration.md lists, as in an application.yml, and
# is put over the chart's own.

image:
  # No image is published: build the Dockerfile, and push it to a registry of yours.
  repository: ims-tier
  # By default, the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# The Diameter realm. Each pod's identity is POD.tier.REALM, so keep it and the release's name once there are calls.
realm: ims.test
clusterDomain: cluster.local
# The ranges from which a peer may use the identity of one of the chart's pods. Narrow them to your pods' own.
podNetworks: [10.0.0.0/8, 172.16.0.0/12, 192.168.0.0/16, 100.64.0.0/10]

# A Secret with api-key, internal-key, metrics-key and, for the bundled Redis, redis-password. Without one they are
# generated, and kept through upgrades. Tools that only render the chart, as Argo CD does, need one. The password must have no " or \.
existingSecret: ""

# The operator's policy (docs/reference/policy.md), as text: --set-file policy=FILE. The PDFs reload it without a restart.
policy: ""
# Or the name of a PersistentVolumeClaim that holds policy.yaml, for a file above the 1 MiB of a ConfigMap.
policyClaim: ""

# For every service.
settings: {}
env: []
volumes: []
volumeMounts: []

# All services in one pod, for a small network. Their replicas, resources and scheduling below then do not count.
oneProcess:
  enabled: false
  resources: {requests: {cpu: 250m, memory: 512Mi}, limits: {memory: 1Gi}}
  scheduling: {}

master:
  replicas: 2
  # Diameter peers from outside the chart: NAME or NAME@ADDRESSES.
  allowedPeers: []
  # The Service of the Diameter port. REST and the console have a ClusterIP Service of their own.
  diameterService: {type: ClusterIP, annotations: {}}
  settings: {}
  resources: {requests: {cpu: 250m, memory: 512Mi}, limits: {memory: 768Mi}}
  scheduling: {}

pdf:
  replicas: 2
  # Gateways accept the tokens of this many PDFs, so that scaling restarts none of them.
  maxReplicas: 16
  settings: {}
  resources: {requests: {cpu: 250m, memory: 512Mi}, limits: {memory: 768Mi}}
  scheduling: {}

token:
  replicas: 2
  settings: {}
  resources: {requests: {cpu: 50m, memory: 256Mi}, limits: {memory: 512Mi}}
  scheduling: {}

pCscf:
  enabled: true
  # More than one need an advertisedAddress, which they share.
  replicas: 1
  # Where REGISTER goes. This address is a placeholder.
  core: ["sip:192.0.2.1:5060"]
  # hostPort, hostNetwork or loadBalancer. Each keeps the senders' addresses.
  exposure: hostPort
  # For handsets. It gives the pod NET_RAW, as root, and the host's network whatever the exposure: ESP has no ports.
  ipsec: false
  # What UEs and the core send to. By default the node's address; a loadBalancer needs it.
  advertisedAddress: ""
  serviceAnnotations: {}
  settings: {}
  resources: {requests: {cpu: 250m, memory: 512Mi}, limits: {memory: 1Gi}}
  # nodeSelector, tolerations, affinity or priorityClassName.
  scheduling: {}

gateway:
  enabled: true
  # The SGSNs and RNCs that may use the gateways.
  allowedSgsns: []
  exposure: hostPort
  settings: {}
  resources: {requests: {cpu: 250m, memory: 512Mi}, limits: {memory: 1Gi}}
  # A gateway owns its address and its pools, so each has an entry. Its name is part of its identity. An entry may also
  # have serviceAnnotations and scheduling. A `tun` in an APN gives that gateway NET_ADMIN, as root.
  instances:
    - name: a
      advertisedAddress: ""
      apns:
        ims:
          ipv4-pool: 10.45.0.0/16

redis:
  # One server with an append-only file. For a failover, use your own Sentinel or Cluster.
  bundled: true
  image: redis:7.2-alpine
  # When it is full it gives up what expires, traces above all, and then refuses writes. Rewriting its file can take as much again.
  maxMemory: 1gb
  storage: {size: 4Gi, className: ""}
  resources: {requests: {cpu: 250m, memory: 512Mi}, limits: {memory: 2Gi}}
  scheduling: {}
  # With bundled false: a Secret whose key `uri` is a Redis URI. Other tier.redis settings go into `settings`.
  existingSecret: ""

networkPolicy:
  enabled: true
  # Who may reach the HTTP ports of the masters and the gateways, beside the chart's own pods.
  restFrom:
    - podSelector: {}
  # Who may reach every HTTP port, to scrape it.
  metricsFrom:
    - namespaceSelector:
        matchLabels: {kubernetes.io/metadata.name: monitoring}
  # Who may reach the masters' Diameter port. master.allowedPeers applies too.
  diameterFrom: []

monitoring:
  # These two need the Prometheus Operator.
  serviceMonitor: false
  alertRules: false
  # A ConfigMap that Grafana's sidecar loads.
  dashboard: false
  # More fields of the ServiceMonitor's endpoint, such as scheme and tlsConfig.
  endpoint: {}
  labels: {}
