spring:
  application:
    name: token-service
  config:
    import: classpath:tier-defaults.yml
  # Every failure is answered with a problem, so there is no error page.
  autoconfigure.exclude: org.springframework.boot.webmvc.autoconfigure.error.ErrorMvcAutoConfiguration
  # A body is JSON, whatever its Content-Type says.
  servlet.multipart.enabled: false
  mvc:
    formcontent.filter.enabled: false
    servlet.load-on-startup: 1
server:
  port: 18084
  tomcat:
    max-connections: 10000
    keep-alive-timeout: ${server.netty.idle-timeout}
    max-keep-alive-requests: -1
    # A caller that stalls in the middle of a body holds a thread for this long.
    connection-timeout: 10s
    threads.min-spare: 2
logging:
  level:
    org.apache: warn
    # A request for a path or a method that does not exist is the caller's mistake.
    org.springframework.web.servlet.PageNotFound: error
