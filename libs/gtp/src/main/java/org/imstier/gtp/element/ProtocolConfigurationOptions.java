package org.imstier.gtp.element;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;

/** What the UE and the GGSN tell each other through the SGSN (TS 24.008 10.5.6.3). */
public record ProtocolConfigurationOptions(List<Container> containers) {
    public static final ProtocolConfigurationOptions NONE = new ProtocolConfigurationOptions(List.of());

    public static final int P_CSCF_IPV6_ADDRESS = 0x0001;
    public static final int POLICY_CONTROL_REJECTION_CODE = 0x0004;

    /** From the UE, empty: it takes requests for contexts. To the UE: the mode that was selected. */
    public static final int BEARER_CONTROL_MODE = 0x0005;

    public static final int P_CSCF_IPV4_ADDRESS = 0x000C;
    /** From the range for operators: MCC and MNC, then a token that covers all the flows of its call. */
    public static final int AUTHORIZATION_TOKEN = 0xFF00;

    private static final int CONFIGURATION_PROTOCOL_PPP = 0x80;
    private static final int PLMN_LENGTH = 3;

    /** One option. A UE asks for an address by sending its container empty. */
    public record Container(int id, Octets contents) {}

    public ProtocolConfigurationOptions {
        containers = List.copyOf(containers);
    }

    public static ProtocolConfigurationOptions of(int id, Octets contents) {
        return new ProtocolConfigurationOptions(List.of(new Container(id, contents)));
    }

    public static ProtocolConfigurationOptions ofPCscfs(List<IpAddress> addresses) {
        return new ProtocolConfigurationOptions(addresses.stream()
                .map(address ->
                        new Container(address.isV4() ? P_CSCF_IPV4_ADDRESS : P_CSCF_IPV6_ADDRESS, address.octets()))
                .toList());
    }

    public static ProtocolConfigurationOptions decode(Octets value) {
        OctetReader in = new OctetReader(value, () -> new IllegalArgumentException("a container is cut short"));
        in.skip(1);
        List<Container> containers = new ArrayList<>();
        while (in.hasRemaining()) {
            containers.add(new Container(in.u16(), in.take(in.u8())));
        }
        return new ProtocolConfigurationOptions(containers);
    }

    public ProtocolConfigurationOptions with(Container more) {
        return new ProtocolConfigurationOptions(
                Stream.concat(containers.stream(), Stream.of(more)).toList());
    }

    public Octets encode() {
        OctetWriter out = new OctetWriter().u8(CONFIGURATION_PROTOCOL_PPP);
        for (Container container : containers) {
            out.u16(container.id()).u8(container.contents().length()).put(container.contents());
        }
        return out.toOctets();
    }

    public List<Octets> contents(int id) {
        return containers.stream()
                .filter(container -> container.id() == id)
                .map(Container::contents)
                .toList();
    }

    /** The tokens. A container with nothing after the PLMN is skipped: handsets send it for other purposes. */
    public List<Octets> tokens() {
        return contents(AUTHORIZATION_TOKEN).stream()
                .filter(contents -> contents.length() > PLMN_LENGTH)
                .map(contents -> contents.slice(PLMN_LENGTH, contents.length()))
                .toList();
    }
}
