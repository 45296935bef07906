package org.imstier.gtp.tft;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;

/**
 * One packet filter of a TFT.
 *
 * @param direction 0 from before Release 7, 1 downlink, 2 uplink, 3 both
 */
public record PacketFilter(int id, int direction, int precedence, List<Component> components) {
    public static final int DOWNLINK = 1;
    public static final int UPLINK = 2;
    public static final int BIDIRECTIONAL = 3;
    public static final int PROTOCOL = 0x30;

    /** One condition on a packet. */
    public record Component(int type, Octets value) {
        private static final int IPV4_OFFSET = 12;

        public static Component remoteAddress(IpPrefix prefix) {
            IpAddress address = prefix.address();
            Octets mask = new IpPrefix(
                            new IpAddress(
                                    Octets.fromHex("ff".repeat(address.octets().length()))),
                            prefix.length())
                    .address()
                    .octets();
            return of(
                    address.isV4() ? ComponentType.IPV4_REMOTE_ADDRESS : ComponentType.IPV6_REMOTE_ADDRESS,
                    new OctetWriter().put(address.octets()).put(mask));
        }

        public static Component port(ComponentType type, int port) {
            return of(type, new OctetWriter().u16(port));
        }

        public static Component memberAddress(IpAddress address) {
            return of(
                    ComponentType.MEMBER_ADDRESS,
                    new OctetWriter().zeros(address.isV4() ? IPV4_OFFSET : 0).put(address.octets()));
        }

        public ComponentType kind() {
            return ComponentType.of(type);
        }

        /** The number in so many octets of the value. */
        public long number(int from, int length) {
            long number = 0;
            for (int i = from; i < from + length; i++) {
                number = (number << 8) | value.at(i);
            }
            return number;
        }

        /** The value of a {@link ComponentType#MEMBER_ADDRESS}. */
        public IpAddress asMemberAddress() {
            boolean isV4 = number(0, 8) == 0 && number(8, 4) == 0;
            return new IpAddress(isV4 ? value.slice(IPV4_OFFSET, value.length()) : value);
        }

        private static Component of(ComponentType type, OctetWriter value) {
            return new Component(type.code(), value.toOctets());
        }
    }

    public PacketFilter {
        components = List.copyOf(components);
    }

    static PacketFilter read(OctetReader in) {
        int first = in.u8();
        int precedence = in.u8();
        OctetReader contents = new OctetReader(in.take(in.u8()), () -> syntaxError("a component is cut short"));
        List<Component> components = new ArrayList<>();
        while (contents.hasRemaining()) {
            int type = contents.u8();
            if (components.stream().anyMatch(component -> component.type() == type)) {
                throw syntaxError("component " + type + " is repeated");
            }
            components.add(
                    new Component(type, contents.take(ComponentType.of(type).length())));
        }
        return new PacketFilter(first & 0x0F, (first >> 4) & 0x03, precedence, components);
    }

    public Optional<Component> component(ComponentType type) {
        return components.stream()
                .filter(component -> component.type() == type.code())
                .findFirst();
    }

    /** The octets that this filter takes in a TFT. */
    public int length() {
        OctetWriter out = new OctetWriter();
        write(out);
        return out.toOctets().length();
    }

    void write(OctetWriter out) {
        OctetWriter contents = new OctetWriter();
        components.forEach(component -> contents.u8(component.type()).put(component.value()));
        Octets encoded = contents.toOctets();
        out.u8((direction << 4) | id).u8(precedence).u8(encoded.length()).put(encoded);
    }

    static GtpException syntaxError(String fault) {
        return new GtpException(Cause.SYNTACTIC_ERROR_IN_PACKET_FILTER, "in a packet filter, " + fault);
    }
}
