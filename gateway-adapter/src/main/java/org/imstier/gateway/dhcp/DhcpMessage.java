package org.imstier.gateway.dhcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.primitives.Ints;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;

/**
 * The parts of a DHCP message that a relay agent and its clients use (RFC 2131 2).
 *
 * @param address ciaddr in a request, and yiaddr in a reply
 */
record DhcpMessage(long transaction, IpAddress address, Map<Integer, Octets> options) {
    static final IpAddress NO_ADDRESS = IpAddress.of("0.0.0.0");

    // Options, and the values of the message type (RFC 2132 9)
    static final int REQUESTED_ADDRESS = 50;
    static final int LEASE_TIME = 51;
    static final int MESSAGE_TYPE = 53;
    static final int SERVER_IDENTIFIER = 54;
    static final int RENEWAL_TIME = 58;
    static final int CLIENT_IDENTIFIER = 61;
    static final int DISCOVER = 1;
    static final int OFFER = 2;
    static final int REQUEST = 3;
    static final int ACK = 5;
    static final int NAK = 6;
    static final int RELEASE = 7;

    private static final int BOOT_REQUEST = 1;
    private static final int BOOT_REPLY = 2;
    private static final int ETHERNET = 1;
    private static final int MAC_LENGTH = 6;
    private static final int OPTIONS_OFFSET = 236;
    private static final long MAGIC_COOKIE = 0x63825363L;
    private static final int PAD = 0;
    private static final int END = 255;

    /** Some servers drop what is shorter than a BOOTP message (RFC 1542 2.1). */
    private static final int SHORTEST = 300;

    /** Empty unless the datagram is a whole reply. */
    static Optional<DhcpMessage> decode(Octets datagram) {
        OctetReader in = new OctetReader(datagram, NoSuchElementException::new);
        try {
            int operation = in.u8();
            in.skip(3);
            long transaction = in.u32();
            in.skip(8);
            IpAddress yours = new IpAddress(in.take(4));
            in.skip(OPTIONS_OFFSET - in.position());
            if (operation != BOOT_REPLY || in.u32() != MAGIC_COOKIE) {
                return Optional.empty();
            }
            Map<Integer, Octets> options = new HashMap<>();
            for (int code = in.u8(); code != END; code = in.u8()) {
                if (code != PAD) {
                    options.put(code, in.take(in.u8()));
                }
            }
            return Optional.of(new DhcpMessage(transaction, yours, options));
        } catch (NoSuchElementException cutShort) {
            return Optional.empty();
        }
    }

    /** A UE has no hardware address, so each client gets a locally administered one that follows from its name. */
    Octets encode(String client, IpAddress relay) {
        Octets hardware = Octets.copyOf(
                        Hashing.sha256().hashString(client, UTF_8).asBytes())
                .slice(0, MAC_LENGTH - 1);
        OctetWriter out = new OctetWriter()
                .u8(BOOT_REQUEST)
                .u8(ETHERNET)
                .u8(MAC_LENGTH)
                .u8(1)
                .u32(transaction)
                .u32(0)
                .put(address.octets())
                .zeros(8)
                .put(relay.octets())
                .u8(0x02)
                .put(hardware);
        out.zeros(OPTIONS_OFFSET - out.toOctets().length()).u32(MAGIC_COOKIE);
        options.forEach((code, value) -> out.u8(code).u8(value.length()).put(value));
        Octets name = Octets.utf8(client);
        out.u8(CLIENT_IDENTIFIER).u8(1 + name.length()).u8(0).put(name).u8(END);
        return out.zeros(Math.max(0, SHORTEST - out.toOctets().length())).toOctets();
    }

    int type() {
        return option(MESSAGE_TYPE, 1).map(value -> value.at(0)).orElse(0);
    }

    Optional<Duration> time(int code) {
        return option(code, 4)
                .map(value -> Duration.ofSeconds(Integer.toUnsignedLong(Ints.fromByteArray(value.toByteArray()))));
    }

    Optional<IpAddress> server() {
        return option(SERVER_IDENTIFIER, 4).map(IpAddress::new);
    }

    private Optional<Octets> option(int code, int length) {
        return Optional.ofNullable(options.get(code)).filter(value -> value.length() == length);
    }
}
