spring:
  application:
    name: master-pdf-service
  config:
    import: classpath:tier-defaults.yml
  cloud:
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
