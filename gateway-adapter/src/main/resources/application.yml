spring:
  application:
    name: gateway-adapter
  config:
    import: classpath:tier-defaults.yml
server:
  port: 18085
