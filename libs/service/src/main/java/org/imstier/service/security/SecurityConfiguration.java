package org.imstier.service.security;

import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** Every request but a health probe needs a bearer token. There are no cookies, and so no sessions and no CSRF. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(HttpSettings.class)
@Import({AccessControl.class, CallerFilter.class, CallerController.class})
public class SecurityConfiguration {}
