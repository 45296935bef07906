logger: {level: warn}
global:
  max: {ue: 1024}
smf:
  pfcp:
    server: [{address: 198.18.0.1}]
    client:
      upf: [{address: 198.18.0.7}]
  gtpc:
    server: [{address: 198.18.0.1}]
  gtpu:
    server: [{address: 198.18.0.1}]
  session:
    - {subnet: 10.45.0.0/16, gateway: 10.45.0.1}
    - {subnet: "2001:db8:cafe::/48", gateway: "2001:db8:cafe::1"}
  dns: [127.0.0.53]
  mtu: 1400
  freeDiameter: smf.conf
