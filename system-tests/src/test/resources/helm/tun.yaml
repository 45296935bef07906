gateway:
  exposure: hostNetwork
  instances:
    - name: tun
      scheduling: {nodeSelector: {kubernetes.io/hostname: edge-1}}
      apns:
        internet: {ipv4-pool: 10.46.0.0/16, tun: {device: tun46, addresses: [10.46.0.1/16]}}
        corporate: {dhcp: {server: 192.0.2.67, relay-address: 10.47.0.1}, tun: {device: tun47, addresses: [10.47.0.1/16]}}
    - {name: plain, apns: {ims: {ipv4-pool: 10.45.0.0/16}}}
