spring:
  application.name: master-pdf-service
  main.web-application-type: reactive
  config:
    import: classpath:tier-defaults.yml
  cloud:
    # Before the controllers, which would answer 405 for a path that they have under another method.
    gateway.server.webflux.handler-mapping.order: -1
server:
  port: 8080
tier:
  diameter:
    identity: master.ims.test
    # Shorter than its clients' limit, so that they hear from the master why there was no answer.
    timeout: 3s
