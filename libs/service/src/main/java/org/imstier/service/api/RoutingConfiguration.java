package org.imstier.service.api;

import org.imstier.service.routing.BindingSettings;
import org.imstier.service.routing.SessionPins;
import org.imstier.store.pin.PinDirectory;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** For the services that take sessions to their pins. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(BindingSettings.class)
public class RoutingConfiguration {
    @Bean
    SessionPins sessionPins(PinDirectory pins, BindingSettings settings) {
        return new SessionPins(pins, settings);
    }

    @Bean
    RestSessions restSessions(SessionPins pins) {
        return new RestSessions(pins);
    }
}
