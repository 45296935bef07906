package org.imstier.service.security;

import java.util.Optional;
import org.imstier.service.http.Inputs;
import org.springframework.http.HttpHeaders;
import org.springframework.web.server.ServerWebExchange;

/** The sessions of a caller with the role AF have ids of its own, by which they are known to be its. */
public final class SessionOwner {
    /** Names that caller, also to the PDF. Only an operator, such as the master, can set it. */
    public static final String HEADER = "Tier-Session-Owner";

    private SessionOwner() {}

    /** What the ids begin with. No name has a tilde. */
    public static String prefixOf(String owner) {
        return "rest~" + owner + "~";
    }

    /** The prefix of the request's owner, if it has one. */
    public static Optional<String> prefixIn(HttpHeaders headers) {
        return Optional.ofNullable(Inputs.optional(
                HEADER, headers.getFirst(HEADER), name -> prefixOf(new Caller(name, Role.AF).name())));
    }

    static ServerWebExchange stamp(ServerWebExchange exchange, Caller caller) {
        return caller.role() == Role.AF
                ? exchange.mutate()
                        .request(request -> request.header(HEADER, caller.name()))
                        .build()
                : exchange;
    }
}
