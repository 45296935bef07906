spring:
  application.name: p-cscf-service
  main.web-application-type: reactive
  config:
    import: classpath:tier-defaults.yml
server:
  port: 18081
