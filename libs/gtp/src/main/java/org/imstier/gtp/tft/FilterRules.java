package org.imstier.gtp.tft;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.jspecify.annotations.Nullable;

/** What TS 24.008 6.1.3.3.3 asks of the filters that a context is left with. */
public final class FilterRules {
    private static final Set<ComponentType> OF_IPV4 =
            EnumSet.of(ComponentType.IPV4_REMOTE_ADDRESS, ComponentType.IPV4_LOCAL_ADDRESS);
    private static final Set<ComponentType> OF_IPV6 = EnumSet.of(
            ComponentType.IPV6_REMOTE_ADDRESS,
            ComponentType.IPV6_REMOTE_PREFIX,
            ComponentType.IPV6_LOCAL_PREFIX,
            ComponentType.FLOW_LABEL);
    private static final Set<ComponentType> PORTS =
            EnumSet.range(ComponentType.LOCAL_PORT, ComponentType.REMOTE_PORT_RANGE);
    private static final Set<ComponentType> OF_ETHERNET =
            EnumSet.range(ComponentType.DESTINATION_MAC, ComponentType.ETHERTYPE);
    private static final List<Set<ComponentType>> ALTERNATIVES = List.of(
            Set.of(ComponentType.LOCAL_PORT, ComponentType.LOCAL_PORT_RANGE),
            Set.of(ComponentType.REMOTE_PORT, ComponentType.REMOTE_PORT_RANGE),
            Set.of(ComponentType.IPV6_REMOTE_ADDRESS, ComponentType.IPV6_REMOTE_PREFIX));

    /** TCP, UDP, DCCP, SCTP and UDP-Lite. */
    public static final Set<Integer> PROTOCOLS_WITH_PORTS = Set.of(6, 17, 33, 132, 136);

    public static final int ESP = 50;
    public static final int AH = 51;

    private FilterRules() {}

    /**
     * @param member the address with which the context is a member of a common one, if it is
     * @throws GtpException with cause 218 for filters that clash, and 217 for one that no packet could match
     */
    public static void check(List<PacketFilter> filters, @Nullable IpAddress member) {
        if (filters.stream().map(PacketFilter::precedence).distinct().count() < filters.size()) {
            throw PacketFilter.syntaxError("a precedence is used twice");
        }
        for (PacketFilter filter : filters) {
            Set<ComponentType> types = filter.components().stream()
                    .map(PacketFilter.Component::kind)
                    .collect(Collectors.toSet());
            checkCombination(filter, types);
            filter.components().forEach(component -> checkValue(component, member));
        }
    }

    private static void checkCombination(PacketFilter filter, Set<ComponentType> types) {
        boolean ports = !Collections.disjoint(types, PORTS);
        boolean spi = types.contains(ComponentType.SECURITY_PARAMETER_INDEX);
        Optional<Integer> protocol = filter.component(ComponentType.PROTOCOL)
                .map(component -> component.value().at(0));
        require(Collections.disjoint(types, OF_ETHERNET), "it has a component for Ethernet");
        require(
                Collections.disjoint(types, OF_IPV4) || Collections.disjoint(types, OF_IPV6),
                "it has components of both IPv4 and IPv6");
        require(ALTERNATIVES.stream().noneMatch(types::containsAll), "it has two forms of one address or port");
        require(!(ports && spi), "it has both a port and an SPI");
        require(!ports || protocol.map(PROTOCOLS_WITH_PORTS::contains).orElse(true), "its protocol has no ports");
        require(!spi || protocol.map(number -> number == ESP || number == AH).orElse(true), "its protocol has no SPI");
    }

    private static void checkValue(PacketFilter.Component component, @Nullable IpAddress member) {
        switch (component.kind()) {
            case LOCAL_PORT_RANGE, REMOTE_PORT_RANGE ->
                require(component.number(0, 2) <= component.number(2, 2), "a port range ends before it begins");
            case IPV6_REMOTE_PREFIX, IPV6_LOCAL_PREFIX ->
                require(component.number(16, 1) <= 128, "a prefix is longer than its address");
            case MEMBER_ADDRESS -> {
                // A UE that asks for a dynamic address cannot know it yet.
                IpAddress named = component.asMemberAddress();
                require(member != null, "component 0x31 is for common contexts");
                require(
                        named.isUnspecified()
                                || (member != null && UeAddress.of(named).equals(UeAddress.of(member))),
                        named + " is not the member's address");
            }
            default -> {}
        }
    }

    private static void require(boolean holds, String fault) {
        if (!holds) {
            throw new GtpException(Cause.SEMANTIC_ERROR_IN_PACKET_FILTER, "in a packet filter, " + fault);
        }
    }
}
