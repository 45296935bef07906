spring:
  application:
    name: p-cscf-service
  config:
    import: classpath:tier-defaults.yml
server:
  port: 18081
logging:
  level:
    # JAIN-SIP logs whole messages, tokens included. The proxy reports the same failures without them.
    gov.nist: "off"
