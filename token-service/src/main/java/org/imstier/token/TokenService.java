package org.imstier.token;

import java.security.SecureRandom;
import org.imstier.service.ServiceConfiguration;
import org.imstier.store.redis.Redis;
import org.imstier.token.keys.KeyStore;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** Generates, stores and serves the keys with which PDFs sign tokens. */
@SpringBootApplication(proxyBeanMethods = false)
@Import(ServiceConfiguration.class)
public class TokenService {

    public static void main(String[] args) {
        SpringApplication.run(TokenService.class, args);
    }

    @Bean
    KeyStore keyStore(Redis redis) {
        return new KeyStore(redis, new SecureRandom());
    }
}
