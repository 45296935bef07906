package org.imstier.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.google.common.base.CharMatcher;
import com.google.common.hash.Hashing;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.service.http.Inputs;
import org.imstier.service.routing.SessionPins;
import org.imstier.service.security.SessionOwner;
import org.imstier.store.pin.PinRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** The ids and the pins of the sessions that are opened over REST. */
public record RestSessions(SessionPins pins) {
    private static final String IDEMPOTENCY_KEY = "Idempotency-Key";

    private static final String AF_PREFIX = "rest-";
    private static final int AF_ID_LENGTH = 32;
    private static final Pattern GATEWAY_SESSION_NAME = Pattern.compile("[A-Za-z0-9._~-]{1,128}");

    /** The part of a body that decides where it goes. */
    @JsonIgnoreProperties(ignoreUnknown = true)
    record Routed(@Nullable UeBody ue, @Nullable String pdfaddr) {
        UeBody requireUe() {
            return Inputs.required("ue", ue, given -> given);
        }
    }

    /**
     * The id of a new AF session. It follows from the Idempotency-Key, or without one from the body, so a repeated
     * request names the same session.
     */
    public static SessionId newAfSession(HttpHeaders headers, byte[] body) {
        String idempotencyKey = headers.getFirst(IDEMPOTENCY_KEY);
        String source = idempotencyKey == null ? "body " + digestOf(body) : "key " + idempotencyKey;
        return new SessionId(SessionOwner.prefixIn(headers).orElse(AF_PREFIX) + digestOf(source.getBytes(UTF_8)));
    }

    public static String digestOf(byte[] body) {
        return Hashing.sha256().hashBytes(body).toString().substring(0, AF_ID_LENGTH);
    }

    public static SessionId afSession(String id) {
        return Inputs.required("the session id", id, SessionId::new);
    }

    public static DiameterIdentity gateway(String name) {
        return Inputs.required("the gateway's name", name, DiameterIdentity::new);
    }

    /** What the ids of all of a gateway's sessions begin with. */
    public static String prefixOf(DiameterIdentity gateway) {
        return "rest;" + gateway + ";";
    }

    public static SessionId gatewaySession(String gateway, String name) {
        if (!GATEWAY_SESSION_NAME.matcher(name).matches()) {
            throw Inputs.bad("a session's name has 1 to 128 letters, digits or ._~-");
        }
        return new SessionId(prefixOf(gateway(gateway)) + name);
    }

    /** The name that its gateway gave a session. */
    public static String nameOf(SessionId gatewaySession) {
        return gatewaySession.value().substring(gatewaySession.value().lastIndexOf(';') + 1);
    }

    public CompletableFuture<PinRequest> pinOfAf(SessionId session, byte[] body) {
        Routed routed = Inputs.body(body, Routed.class);
        UeBody ue = routed.requireUe();
        DiameterIdentity hint = hintOf(routed.pdfaddr());
        return pins.ofAf(session, ue.identification(), ue.scope(), null).thenApply(request -> request.preferring(hint));
    }

    public PinRequest pinOfGateway(String gateway, String name, byte[] body) {
        UeBody ue = Inputs.body(body, Routed.class).requireUe();
        return pins.ofGateway(gatewaySession(gateway, name), ue.identification(), ue.scope(), gateway(gateway));
    }

    /** As in SDP, a value that names no PDF is ignored: the reply tells which PDF it is. */
    private static @Nullable DiameterIdentity hintOf(@Nullable String pdfaddr) {
        try {
            return pdfaddr == null
                    ? null
                    : new DiameterIdentity(CharMatcher.is('.').trimTrailingFrom(pdfaddr.strip()));
        } catch (IllegalArgumentException e) {
            return null;
        }
    }
}
