package org.imstier.sip.message;

import gov.nist.javax.sip.header.ViaList;
import gov.nist.javax.sip.parser.ViaParser;
import java.text.ParseException;
import java.util.List;
import java.util.Optional;
import javax.sip.header.ViaHeader;
import org.imstier.common.data.Memo;
import org.imstier.common.net.IpAddress;

/**
 * One Via value (RFC 3261 20.42).
 *
 * @param sentProtocolAndBy the text before the parameters
 * @param host of sent-by: an address in its canonical text, or a name in lower case
 * @param port of sent-by, or the default of its transport
 */
public record Via(String sentProtocolAndBy, String host, int port, Parameters parameters) {
    /** A hop's sent-by is the same in all of its messages. */
    private static final Memo<Optional<Via>> HEADS = new Memo<>(Via::parseHead);

    public static Optional<Via> tryParse(String value) {
        int semicolon = value.indexOf(';');
        return semicolon < 0
                ? HEADS.apply(value)
                : HEADS.apply(value.substring(0, semicolon))
                        .map(head -> head.with(Parameters.parse(value.substring(semicolon))));
    }

    private static Optional<Via> parseHead(String text) {
        String head = Syntax.BLANK.trimFrom(text);
        // RFC 2543 allowed a comment here. The library never returns from one that ends in a backslash.
        int comment = head.indexOf('(');
        String sent = comment < 0 ? head : head.substring(0, comment);
        try {
            ViaHeader via = (ViaHeader) ((ViaList) new ViaParser("Via: " + sent + "\n").parse()).getFirst();
            Transport transport =
                    via.getTransport().equalsIgnoreCase(Transport.TLS.name()) ? Transport.TLS : Transport.UDP;
            int port = via.getPort() < 0 ? transport.defaultPort() : via.getPort();
            return Syntax.isPort(port)
                    ? Optional.of(new Via(head, Syntax.canonicalHost(via.getHost()), port, new Parameters(List.of())))
                    : Optional.empty();
        } catch (ParseException | RuntimeException e) {
            return Optional.empty();
        }
    }

    /** Empty if there is none, or it cannot be read. */
    static Optional<Via> topOf(Headers headers) {
        int index = headers.indexOfValue("Via");
        return Optional.ofNullable(index < 0 ? null : headers.get(index).asVia());
    }

    /** Empty text from a peer of RFC 2543, which need not give one. */
    public String branch() {
        return parameters.get("branch").orElse("");
    }

    /** Whether the sender knows the address that it is seen at. Behind a NAT it does not. */
    public boolean isSentBy(IpAddress source) {
        return source.equals(IpAddress.tryParse(host).orElse(null));
    }

    /** Notes where a request really came from (RFC 3261 18.2.1, RFC 3581 4), in place of what its sender claims. */
    public Via receivedFrom(IpAddress address, int sourcePort) {
        Parameters own = parameters.without("received");
        if (own.has("rport")) {
            own = own.without("rport").with("rport", Integer.toString(sourcePort));
        }
        return with(own.has("rport") || !isSentBy(address) ? own.with("received", address.toString()) : own);
    }

    public Via with(Parameters changed) {
        return changed.equals(parameters) ? this : new Via(sentProtocolAndBy, host, port, changed);
    }

    @Override
    public String toString() {
        return sentProtocolAndBy + parameters;
    }
}
