logger: {level: warn}
global:
  max: {ue: 1024}
upf:
  pfcp:
    server: [{address: 198.18.0.7}]
  gtpu:
    server: [{address: 198.18.0.7}]
  session:
    - {subnet: 10.45.0.0/16, gateway: 10.45.0.1}
    - {subnet: "2001:db8:cafe::/48", gateway: "2001:db8:cafe::1"}
