spring:
  application.name: gateway-adapter
  main.web-application-type: reactive
  config:
    import: classpath:tier-defaults.yml
server:
  port: 18085
