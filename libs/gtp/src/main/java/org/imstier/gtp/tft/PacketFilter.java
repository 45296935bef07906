package org.imstier.gtp.tft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
    public static final int LOCAL_PORT = 0x40;
    public static final int REMOTE_PORT = 0x50;

    private static final int IPV4_REMOTE_ADDRESS = 0x10;
    private static final int IPV6_REMOTE_ADDRESS = 0x20;

    /** One condition on a packet. */
    public record Component(int type, Octets value) {
        public static Component remoteAddress(IpPrefix prefix) {
            IpAddress address = prefix.address();
            byte[] ones = new byte[address.octets().length()];
            Arrays.fill(ones, (byte) 0xFF);
            Octets mask = new IpPrefix(new IpAddress(Octets.copyOf(ones)), prefix.length())
                    .address()
                    .octets();
            return new Component(
                    address.isV4() ? IPV4_REMOTE_ADDRESS : IPV6_REMOTE_ADDRESS,
                    new OctetWriter().put(address.octets()).put(mask).toOctets());
        }

        public static Component port(int type, int port) {
            return new Component(type, new OctetWriter().u16(port).toOctets());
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
            components.add(new Component(type, contents.take(valueLength(type))));
        }
        return new PacketFilter(first & 0x0F, (first >> 4) & 0x03, precedence, components);
    }

    /** The octets that it takes in a TFT. */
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

    /** Components have no length of their own, so an unknown one cannot be skipped (table 10.5.162). */
    private static int valueLength(int type) {
        return switch (type) {
            case 0x30, 0x85, 0x86 -> 1;
            case 0x40, 0x50, 0x70, 0x83, 0x84, 0x87 -> 2;
            case 0x80 -> 3;
            case 0x41, 0x51, 0x60 -> 4;
            case 0x81, 0x82 -> 6;
            case 0x10, 0x11 -> 8;
            case 0x21, 0x23 -> 17;
            case 0x20 -> 32;
            default -> throw syntaxError("component " + type + " is unknown");
        };
    }

    static GtpException syntaxError(String fault) {
        return new GtpException(Cause.SYNTACTIC_ERROR_IN_PACKET_FILTER, "in a packet filter, " + fault);
    }
}
