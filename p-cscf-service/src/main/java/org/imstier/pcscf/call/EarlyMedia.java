package org.imstier.pcscf.call;

import org.imstier.policy.media.FlowStatus;

/** The gates that may open before a call is answered, and so before it is charged. */
public enum EarlyMedia {
    NONE(FlowStatus.DISABLED),
    /** Lets ringing tones and announcements through. */
    DOWNLINK(FlowStatus.ENABLED_DOWNLINK),
    BOTH(FlowStatus.ENABLED);

    private final FlowStatus permitted;

    EarlyMedia(FlowStatus permitted) {
        this.permitted = permitted;
    }

    FlowStatus permitted() {
        return permitted;
    }
}
