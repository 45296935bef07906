package org.imstier.gtp.tunnel;

import org.imstier.common.data.Octets;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.element.ProtocolConfigurationOptions;

/** Who may ask for secondary contexts (TS 23.060 9.2.0). The SGSN and the UE each say whether the network may. */
public enum BearerControl {
    MS_ONLY(0, 1),
    MS_AND_NETWORK(1, 2);

    private final int inElement;
    private final int inOption;

    BearerControl(int inElement, int inOption) {
        this.inElement = inElement;
        this.inOption = inOption;
    }

    /** The mode as the UE is told it, in the PCO. */
    public ProtocolConfigurationOptions.Container toOption() {
        return new ProtocolConfigurationOptions.Container(
                ProtocolConfigurationOptions.BEARER_CONTROL_MODE, Octets.of(inOption));
    }

    /** Adds the mode as the SGSN is told it, in an IE. */
    public GtpMessage addTo(GtpMessage response) {
        return response.with(IeType.BEARER_CONTROL_MODE, Octets.of(inElement));
    }
}
