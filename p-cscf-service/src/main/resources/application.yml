spring:
  application:
    name: p-cscf-service
  config:
    import: classpath:tier-defaults.yml
server:
  port: 18081
