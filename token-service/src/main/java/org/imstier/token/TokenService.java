package org.imstier.token;

import org.imstier.service.ServiceConfiguration;
import org.imstier.service.token.Groups;
import org.imstier.token.tokens.Revoker;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Import;

/** Keeps the keys with which PDFs sign tokens, and the groups. It explains and revokes tokens. */
@SpringBootApplication(proxyBeanMethods = false)
@Import({ServiceConfiguration.class, Groups.class, Revoker.class})
public class TokenService {
    public static void main(String[] args) {
        SpringApplication.run(TokenService.class, args);
    }
}
