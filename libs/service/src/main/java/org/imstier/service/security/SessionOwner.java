package org.imstier.service.security;

import java.util.Optional;
import org.imstier.service.http.Inputs;
import org.springframework.http.HttpHeaders;
import org.springframework.web.server.ServerWebExchange;

/** Tells which sessions belong to a caller with the role AF: their ids begin with its name. */
public final class SessionOwner {
    /** The header that names the owning AF, also to the PDF. Only an operator, such as the master, can set it. */
    public static final String HEADER = "Tier-Session-Owner";

    private SessionOwner() {}

    /** What the ids of an owner's sessions begin with. No caller's name has a tilde. */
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
