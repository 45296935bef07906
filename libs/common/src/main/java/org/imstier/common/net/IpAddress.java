package org.imstier.common.net;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import org.imstier.common.data.Memo;
import org.imstier.common.data.Octets;

/** An IPv4 or IPv6 address. An IPv4-mapped IPv6 literal is read as its IPv4 address. */
public record IpAddress(Octets octets) {
    private static final Memo<Optional<IpAddress>> LITERALS = new Memo<>(IpAddress::parse);

    public IpAddress {
        checkArgument(
                octets.length() == 4 || octets.length() == 16,
                "an IP address has 4 or 16 octets, not %s",
                octets.length());
    }

    /** Reads a literal; IPv6 may be in brackets. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static IpAddress of(String literal) {
        return tryParse(literal)
                .orElseThrow(() -> new IllegalArgumentException("'" + literal + "' is not an IP address"));
    }

    public static IpAddress of(InetAddress address) {
        return new IpAddress(Octets.owning(address.getAddress()));
    }

    public static Optional<IpAddress> tryParse(String literal) {
        return LITERALS.apply(literal);
    }

    private static Optional<IpAddress> parse(String literal) {
        String bare =
                literal.startsWith("[") && literal.endsWith("]") ? literal.substring(1, literal.length() - 1) : literal;
        // A zone names an interface of some other host, and would be looked up on this one.
        return bare.indexOf('%') < 0 && InetAddresses.isInetAddress(bare)
                ? Optional.of(of(InetAddresses.forString(bare)))
                : Optional.empty();
    }

    public boolean isV4() {
        return octets.length() == 4;
    }

    public int bitLength() {
        return 8 * octets.length();
    }

    public boolean isUnspecified() {
        return isV4() ? octets.number(0, 4) == 0 : toInetAddress().isAnyLocalAddress();
    }

    public boolean isOfAHost() {
        return !isUnspecified() && !toInetAddress().isMulticastAddress();
    }

    public InetAddress toInetAddress() {
        try {
            return InetAddress.getByAddress(octets.toByteArray());
        } catch (UnknownHostException e) {
            throw new AssertionError("the length was checked on construction", e);
        }
    }

    public InetSocketAddress withPort(int port) {
        return new InetSocketAddress(toInetAddress(), port);
    }

    /** The form that a URI takes: IPv6 in brackets. */
    public String toUriHost() {
        return InetAddresses.toUriString(toInetAddress());
    }

    /** The canonical text of RFC 5952. */
    @JsonValue
    @Override
    public String toString() {
        return isV4()
                ? octets.at(0) + "." + octets.at(1) + "." + octets.at(2) + "." + octets.at(3)
                : InetAddresses.toAddrString(toInetAddress());
    }
}
