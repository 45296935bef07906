# Imported by every service's own file of defaults.
server:
  address: 127.0.0.1
  # The work gate drains. Spring would wait for event streams too.
  shutdown: immediate
  netty:
    idle-timeout: 2m
spring:
  main:
    banner-mode: "off"
  netty:
    leak-detection: disabled
  data:
    redis:
      timeout: 2s
      connect-timeout: 2s
management:
  endpoint:
    health:
      probes:
        enabled: true
      group:
        readiness:
          include: readinessState, requirements
          show-details: always
logging:
  pattern:
    # The subscriber, in the plain format.
    correlation: "%replace(%kvp ){'^ $', ''}"
  level:
    org.jdiameter: error
    io.lettuce.core.protocol: error
    org.springframework.cloud.gateway: warn
    org.hibernate.validator: error
    org.apache: warn
    # A request for a path or a method that does not exist is the caller's mistake.
    org.springframework.web.servlet.PageNotFound: error
---
# The local stack's allow-lists. They are here so that its user's own settings replace them.
spring.config.activate.on-profile: local
tier:
  diameter:
    allowed-peers: ["*@127.0.0.0/8", "*@::1"]
  gateway:
    allowed-sgsns: 127.0.0.0/8
