package org.imstier.gtp.tunnel;

import static java.util.Objects.requireNonNullElse;

import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.InformationElements;
import org.imstier.gtp.codec.Teid;
import org.jspecify.annotations.Nullable;

/**
 * What a GSN says about its own end of a context, in a request or an acceptance.
 *
 * @param controlTeid null where the peer has it already
 */
public record GsnEnds(IpAddress controlAddress, @Nullable Teid controlTeid, TunnelEnd user) {

    static GsnEnds read(InformationElements elements) {
        return new GsnEnds(
                elements.mandatory(IeType.GSN_ADDRESS, 0, IpAddress::new),
                elements.optional(IeType.TEID_CONTROL_PLANE, Teid::decode),
                new TunnelEnd(
                        elements.mandatory(IeType.GSN_ADDRESS, 1, IpAddress::new),
                        elements.mandatory(IeType.TEID_DATA_I, Teid::decode)));
    }

    InformationElements toElements() {
        return InformationElements.NONE
                .with(IeType.TEID_DATA_I, user.teid().encode())
                .with(IeType.TEID_CONTROL_PLANE, controlTeid, Teid::encode)
                .with(IeType.GSN_ADDRESS, controlAddress.octets())
                .with(IeType.GSN_ADDRESS, user.address().octets());
    }

    /** The control plane's end, for a peer that knew {@code previous} as its TEID. */
    public TunnelEnd control(Teid previous) {
        return new TunnelEnd(controlAddress, requireNonNullElse(controlTeid, previous));
    }
}
