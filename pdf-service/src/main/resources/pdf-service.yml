spring:
  application.name: pdf-service
  main.web-application-type: reactive
  config:
    import: classpath:tier-defaults.yml
server:
  port: 18082
tier:
  pdf:
    url: http://${server.address}:${server.port}
