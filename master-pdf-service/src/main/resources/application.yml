spring:
  application:
    name: master-pdf-service
  config:
    import: classpath:tier-defaults.yml
  cloud:
    # Before the controllers, which would answer 405 for a path that they have under another method.
    gateway.server.webflux.handler-mapping.order: -1
    refresh:
      enabled: false
    discovery:
      enabled: false
server:
  port: 8080
tier:
  diameter:
    identity: master.ims.test
    # Shorter than its clients' limit, so that they hear from the master why there was no answer.
    timeout: 3s
logging:
  level:
    org.hibernate.validator: error
    org.springframework.cloud.gateway: warn
