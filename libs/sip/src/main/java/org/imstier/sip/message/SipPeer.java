package org.imstier.sip.message;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sip.address.SipURI;
import org.imstier.common.net.IpAddress;

/**
 * The other end of a hop.
 *
 * @param host an address in its canonical text, or a name in lower case
 */
public record SipPeer(Transport transport, String host, int port) {
    private static final int DEFAULT_PORT = 5060;

    public SipPeer {
        host = IpAddress.tryParse(host).map(IpAddress::toString).orElse(host.toLowerCase(Locale.ROOT));
        checkArgument(isPort(port), "%s is not a port", port);
    }

    /** Reads {@code sip:HOST[:PORT][;transport=tcp]}. */
    public static SipPeer of(String uri) {
        return Headers.sipUri(uri)
                .flatMap(SipPeer::tryOf)
                .orElseThrow(
                        () -> new IllegalArgumentException("'" + uri + "' is not sip:HOST[:PORT][;transport=udp|tcp]"));
    }

    /** Empty if the URI asks for a transport that we lack, or has no valid port. */
    public static Optional<SipPeer> tryOf(SipURI uri) {
        String parameter = requireNonNullElse(uri.getTransportParam(), Transport.UDP.parameter());
        int port = portOrDefault(uri.getPort());
        if (uri.isSecure() || !isPort(port)) {
            return Optional.empty();
        }
        return Stream.of(Transport.values())
                .filter(transport -> transport.parameter().equalsIgnoreCase(parameter))
                .findFirst()
                .map(transport -> new SipPeer(transport, uri.getHost(), port));
    }

    /** JAIN-SIP gives -1 for a port that is not written. */
    public static int portOrDefault(int port) {
        return port < 0 ? DEFAULT_PORT : port;
    }

    public String uriHost() {
        return host.contains(":") ? "[" + host + "]" : host;
    }

    @Override
    public String toString() {
        return transport.parameter() + ":" + uriHost() + ":" + port;
    }

    private static boolean isPort(int port) {
        return port > 0 && port <= 65_535;
    }
}
