package org.imstier.gateway.userplane;

/** Why a packet was dropped. The names are those of the REST interface. */
public enum DropReason {
    /** It is not a whole IP packet. */
    MALFORMED,
    /** No context has its TEID. */
    UNKNOWN_TUNNEL,
    /** Its source is not an address of the UE whose tunnel it came on. */
    FOREIGN_SOURCE,
    /** It came on an authorized context, and is of none of its flows. */
    NOT_AUTHORIZED,
    /** It is of a flow that another of the UE's contexts carries. */
    WRONG_CONTEXT,
    GATE_CLOSED,
    /** Its flow is above its authorized rate. */
    ABOVE_RATE,
    /** Its group's context is above its ceiling. */
    ABOVE_GROUP_RATE,
    /** No UE has its destination, and it cannot go to the packet network. */
    NO_ROUTE,
    /** No filter of its UE matches it, and no context is without a TFT. */
    NO_CONTEXT,
    /** Its UE is being woken, and there is no room left to hold it. */
    PUSH_BUFFER_FULL,
    /** Its UE could not be woken at that address. */
    PUSH_FAILED,
    /** That was so a moment ago, and the UE is not tried again yet. */
    PUSH_PAUSED
}
