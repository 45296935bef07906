package org.imstier.sip.message;

import static java.util.Objects.requireNonNullElse;

import gov.nist.javax.sip.parser.URLParser;
import java.text.ParseException;
import java.util.Optional;
import javax.sip.address.SipURI;
import org.imstier.common.data.Memo;
import org.jspecify.annotations.Nullable;

/**
 * What routing reads of a SIP or SIPS URI. JAIN-SIP has the grammar and the rules of comparison.
 *
 * @param host an address in its canonical text, or a name in lower case
 * @param transport the transport parameter; {@code tls} for a SIPS URI
 */
public record SipUri(
        @Nullable String user,
        String host,
        @Nullable Integer port,
        @Nullable String transport) {
    private static final Memo<Optional<SipUri>> URIS = new Memo<>(SipUri::read);

    /** Empty unless the text is a SIP or SIPS URI. */
    public static Optional<SipUri> tryParse(String text) {
        return URIS.apply(text);
    }

    private static Optional<SipUri> read(String text) {
        return parse(text)
                .map(uri -> new SipUri(
                        uri.getUser(),
                        Syntax.canonicalHost(uri.getHost()),
                        uri.getPort() < 0 ? null : uri.getPort(),
                        uri.isSecure() ? Transport.TLS.parameter() : uri.getTransportParam()));
    }

    /** Compares URIs as RFC 3261 19.1.4 says. URIs of other schemes must have the same text. */
    public static boolean areEquivalent(String first, String second) {
        return first.equals(second)
                || parse(first)
                        .flatMap(one -> parse(second).filter(one::equals))
                        .isPresent();
    }

    /** The node that this URI names. Empty if it asks for a transport that we lack, or has no valid port. */
    public Optional<SipPeer> peer() {
        String wanted = requireNonNullElse(transport, Transport.UDP.parameter());
        for (Transport known : Transport.values()) {
            if (known.parameter().equalsIgnoreCase(wanted) && (port == null || Syntax.isPort(port))) {
                return Optional.of(new SipPeer(known, host, requireNonNullElse(port, known.defaultPort())));
            }
        }
        return Optional.empty();
    }

    private static Optional<SipURI> parse(String text) {
        try {
            return new URLParser(text).parse() instanceof SipURI uri && uri.getHost() != null
                    ? Optional.of(uri)
                    : Optional.empty();
        } catch (ParseException | RuntimeException e) {
            // Its lexer reports some faults by running off the end of the text.
            return Optional.empty();
        }
    }
}
