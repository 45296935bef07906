package org.imstier.gtp.tunnel;

/** How an SGSN comes to allow an address that is not in the UE's subscription. */
public enum PushMethod {
    /** The SGSN trusts the address and the APN of a PDU Notification. */
    TRUST,
    /** The gateway grants the address just before its PDU Notification. */
    GRANT,
    /** The SGSN asks the gateways during the activation. */
    QUERY,
    /** The activation has address zero, and the gateway then sets the address by an Update. */
    UPDATE,
    /** The gateway grants an address as soon as it retains it. */
    HAND_OVER
}
