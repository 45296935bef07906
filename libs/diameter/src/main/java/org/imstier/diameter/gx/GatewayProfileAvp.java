package org.imstier.diameter.gx;

import java.util.stream.Stream;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.policy.gateway.GatewayProfile;

/**
 * Gateway-Profile, by which the node that has a gateway's link tells the PDF what kind of gateway sent a CCR-Initial.
 */
public final class GatewayProfileAvp {
    private GatewayProfileAvp() {}

    /** A name that a later release has added counts as none. */
    public static GatewayProfile read(DiameterMessage request) {
        String given = request.avps().optional(GxAvps.GATEWAY_PROFILE, Avp::name);
        return Stream.of(GatewayProfile.values())
                .filter(profile -> profile.label().equals(given))
                .findFirst()
                .orElse(GatewayProfile.STANDARD);
    }

    /** Sets the profile, in the place of any that the request came with. */
    public static DiameterMessage set(DiameterMessage request, GatewayProfile profile) {
        return new DiameterMessage(
                request.header(),
                request.avps()
                        .without(GxAvps.GATEWAY_PROFILE)
                        .with(profile == GatewayProfile.STANDARD ? null : profile.label(), GxAvps.GATEWAY_PROFILE::of));
    }
}
