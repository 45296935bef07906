package org.imstier.token;

import java.security.SecureRandom;
import java.time.Clock;
import org.imstier.service.ServiceConfiguration;
import org.imstier.service.token.Groups;
import org.imstier.store.redis.Redis;
import org.imstier.token.keys.KeyStore;
import org.imstier.token.tokens.Revoker;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** Keeps the keys with which PDFs sign tokens, and the groups. It explains and revokes tokens. */
@SpringBootApplication(proxyBeanMethods = false)
@Import({ServiceConfiguration.class, Groups.class, Revoker.class})
@EnableConfigurationProperties(TokenSettings.class)
public class TokenService {
    public static void main(String[] args) {
        SpringApplication.run(TokenService.class, args);
    }

    @Bean
    KeyStore keyStore(TokenSettings settings, Redis redis, Clock clock) {
        return new KeyStore(redis, settings.rotation(), settings.overlap(), new SecureRandom(), clock);
    }
}
