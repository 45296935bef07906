package org.imstier.diameter.common;

import java.util.List;
import org.imstier.common.id.FlowId;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.Avps;

/**
 * The Flows AVP: some of the flows of one media component.
 *
 * @param numbers empty for the whole component
 */
public record Flows(int component, List<Integer> numbers) {
    public static Flows read(Avp flows) {
        Avps avps = flows.group();
        return new Flows(
                avps.required(FlowAvps.MEDIA_COMPONENT_NUMBER, avp -> avp.upTo(FlowAvps.MAX_NUMBER)),
                avps.each(FlowAvps.FLOW_NUMBER, avp -> avp.upTo(FlowAvps.MAX_NUMBER)));
    }

    public boolean includes(FlowId flow) {
        return component == flow.component() && (numbers.isEmpty() || numbers.contains(flow.flow()));
    }
}
