package org.imstier.policy.binding;

import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.imstier.common.id.FlowId;

/**
 * Some of the flows of one media component (TS 29.209 6.5.11).
 *
 * @param numbers empty for the whole component
 */
public record Flows(int component, List<Integer> numbers) {
    public Flows {
        numbers = List.copyOf(numbers);
    }

    /** Groups flows by their media component. */
    public static List<Flows> listing(List<FlowId> flows) {
        return flows.stream()
                .collect(Collectors.groupingBy(
                        FlowId::component, TreeMap::new, Collectors.mapping(FlowId::flow, Collectors.toList())))
                .entrySet()
                .stream()
                .map(component -> new Flows(component.getKey(), component.getValue()))
                .toList();
    }

    public boolean includes(FlowId flow) {
        return component == flow.component() && (numbers.isEmpty() || numbers.contains(flow.flow()));
    }
}
