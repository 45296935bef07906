package org.imstier.service.api;

import org.imstier.service.routing.BindingSettings;
import org.imstier.service.routing.SessionPins;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** For the services that take sessions to their pins. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(BindingSettings.class)
@Import({SessionPins.class, RestSessions.class})
public class RoutingConfiguration {}
