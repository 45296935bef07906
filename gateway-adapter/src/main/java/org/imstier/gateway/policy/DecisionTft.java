package org.imstier.gateway.policy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpPrefix;
import org.imstier.gtp.tft.ComponentType;
import org.imstier.gtp.tft.PacketFilter;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;

/** The TFT by which a UE finds the packets of a context that the network asked for. The UE is its local end. */
public final class DecisionTft {
    private static final int MAX_FILTERS = 15;

    /** A TFT has at most 255 octets (TS 24.008 10.5.6.12), and the first holds the operation. */
    private static final int MAX_FILTER_OCTETS = 254;

    private static final int PRECEDENCES = 256;

    private DecisionTft() {}

    /**
     * Uplink filters come first, and those that do not fit are left out: only uplink packets are the UE's to classify.
     *
     * @param others the filters of the connection's other contexts, whose precedences are taken
     */
    public static List<PacketFilter> filtersOf(Decision decision, List<PacketFilter> others) {
        Iterator<Integer> free = IntStream.range(0, PRECEDENCES)
                .filter(precedence -> others.stream().noneMatch(filter -> filter.precedence() == precedence))
                .iterator();
        List<FlowDescription> wanted = decision.rules().stream()
                .flatMap(rule -> rule.flow().filters().stream())
                .distinct()
                .sorted(Comparator.comparing(FlowDescription::direction))
                .limit(MAX_FILTERS)
                .toList();
        List<PacketFilter> filters = new ArrayList<>();
        int octets = 0;
        for (FlowDescription flow : wanted) {
            int direction = flow.direction() == Direction.UPLINK ? PacketFilter.UPLINK : PacketFilter.DOWNLINK;
            PacketFilter filter = new PacketFilter(filters.size(), direction, free.next(), componentsOf(flow));
            octets += filter.length();
            if (octets > MAX_FILTER_OCTETS) {
                break;
            }
            filters.add(filter);
        }
        return List.copyOf(filters);
    }

    /** A TFT that replaces whichever the context has (TS 24.008 6.1.3.3.4). */
    public static TrafficFlowTemplate creating(List<PacketFilter> filters) {
        return new TrafficFlowTemplate(TftOperation.CREATE_NEW_TFT, filters, List.of(), List.of());
    }

    /** Leaves out the UE's own address, which only some UEs understand in a filter (TS 24.008 10.5.6.3). */
    private static List<PacketFilter.Component> componentsOf(FlowDescription flow) {
        IpPrefix remote = flow.remote().address();
        Integer protocol = flow.protocol();
        List<PacketFilter.Component> components = new ArrayList<>();
        if (remote != null) {
            components.add(PacketFilter.Component.remoteAddress(remote));
        }
        if (protocol != null) {
            components.add(new PacketFilter.Component(PacketFilter.PROTOCOL, Octets.of(protocol)));
        }
        Stream.ofNullable(flow.ue().port())
                .forEach(port -> components.add(PacketFilter.Component.port(ComponentType.LOCAL_PORT, port)));
        Stream.ofNullable(flow.remote().port())
                .forEach(port -> components.add(PacketFilter.Component.port(ComponentType.REMOTE_PORT, port)));
        // A filter needs a component, and this one matches everything.
        return components.isEmpty()
                ? List.of(PacketFilter.Component.remoteAddress(IpPrefix.of("0.0.0.0/0")))
                : components;
    }
}
