package org.imstier.gtp.tunnel;

import org.imstier.common.data.Octets;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.InformationElements;
import org.imstier.gtp.element.ProtocolConfigurationOptions;

/** Who may ask for secondary contexts (TS 23.060 9.2.0). The SGSN and the UE each say whether the network may. */
public enum BearerControl {
    MS_ONLY(0, 1),
    MS_AND_NETWORK(1, 2);

    private static final int NETWORK_REQUEST_SUPPORTED = 0x20;

    private final int inElement;
    private final int inOption;

    BearerControl(int inElement, int inOption) {
        this.inElement = inElement;
        this.inOption = inOption;
    }

    /** Whether a request for a primary context has both the SGSN's flag and the UE's option. */
    public static boolean isOffered(GtpMessage request) {
        InformationElements elements = request.elements();
        return elements.first(IeType.COMMON_FLAGS)
                        .filter(flags -> !flags.isEmpty() && (flags.at(0) & NETWORK_REQUEST_SUPPORTED) != 0)
                        .isPresent()
                && !RequestedContext.readOptions(elements)
                        .contents(ProtocolConfigurationOptions.BEARER_CONTROL_MODE)
                        .isEmpty();
    }

    static Octets sgsnFlags() {
        return Octets.of(NETWORK_REQUEST_SUPPORTED);
    }

    /** What the UE is told. */
    public ProtocolConfigurationOptions.Container toOption() {
        return new ProtocolConfigurationOptions.Container(
                ProtocolConfigurationOptions.BEARER_CONTROL_MODE, Octets.of(inOption));
    }

    /** Tells the SGSN. */
    public GtpMessage addTo(GtpMessage response) {
        return response.with(IeType.BEARER_CONTROL_MODE, Octets.of(inElement));
    }
}
