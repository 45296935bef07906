spring:
  application:
    name: token-service
  config:
    import: classpath:tier-defaults.yml
server:
  port: 18084
