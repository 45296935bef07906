package org.imstier.diameter.af;

import com.google.common.collect.Collections2;
import java.util.List;
import java.util.regex.Pattern;
import org.imstier.common.id.Apn;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.common.FlowAvps;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.policy.binding.FlowGroup;
import org.jspecify.annotations.Nullable;

/**
 * What an AA-Request asks for beside its media.
 *
 * @param grouping null where the request leaves it as it is
 */
public record SessionOptions(
        @Nullable Apn apn,
        boolean emergency,
        List<SpecificAction> subscriptions,
        @Nullable List<FlowGroup> grouping) {
    private static final AvpType FLOW_GROUPING = AvpType.threeGpp("Flow-Grouping", 508);
    private static final AvpType SERVICE_URN = AvpType.threeGpp("Service-URN", 525);

    /** TS 29.214 5.3.23 leaves the prefix out, and not every AF does. */
    private static final Pattern SOS = Pattern.compile("(?i)(urn:service:)?sos(\\..*)?");

    /**
     * Marks the first request of an emergency session.
     *
     * @param service such as {@code sos.police}
     */
    public static DiameterMessage withServiceUrn(DiameterMessage request, String service) {
        return new DiameterMessage(request.header(), request.avps().with(SERVICE_URN.of(service)));
    }

    public static SessionOptions read(DiameterMessage request) {
        Avps avps = request.avps();
        List<FlowGroup> groups =
                avps.each(FLOW_GROUPING, avp -> new FlowGroup(avp.group().each(FlowAvps.FLOWS, FlowAvps::readFlows)));
        return new SessionOptions(
                UeIdentification.scopeOf(avps).apn(),
                avps.find(SERVICE_URN, avp -> SOS.matcher(avp.name()).matches()).orElse(false),
                List.copyOf(Collections2.filter(
                        SpecificAction.read(avps), action -> action.existsOn(AfInterface.of(request)))),
                groups.isEmpty()
                        ? null
                        : groups.stream()
                                .filter(group -> !group.members().isEmpty())
                                .toList());
    }
}
