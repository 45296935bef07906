tier:
  gateway:
    apns:
      internet:
        ipv4-pool: 198.18.1.0/24
        ipv6-pool: 2001:db8:1::/48
        tun:
          device: internet0
          addresses: [198.18.1.1/24, "2001:db8:1::1/48"]
      corporate:
        dhcp: {server: 198.18.0.2, relay-address: 198.18.2.1}
        tun:
          device: corporate0
          addresses: [198.18.2.1/24]
