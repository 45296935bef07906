# Imported by every service's application.yml.
server:
  address: 127.0.0.1
  shutdown: immediate
spring:
  main:
    banner-mode: "off"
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
  level:
    org.jdiameter: error
    io.lettuce.core.protocol: error
