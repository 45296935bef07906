package org.imstier.token;

import org.imstier.service.ServiceProgram;
import org.imstier.service.TierService;
import org.imstier.service.token.Groups;
import org.imstier.token.tokens.Revoker;
import org.springframework.context.annotation.Import;

/** Keeps the keys with which PDFs sign tokens, and the groups. It explains and revokes tokens. */
@TierService
@Import({Groups.class, Revoker.class})
public class TokenService {
    public static final ServiceProgram PROGRAM = new ServiceProgram("token-service", TokenService.class);

    public static void main(String[] args) {
        PROGRAM.run(args);
    }
}
