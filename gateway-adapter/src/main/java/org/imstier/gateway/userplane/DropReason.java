package org.imstier.gateway.userplane;

/** Why a packet was dropped. The names are those of the REST interface. */
public enum DropReason {
    /** The packet is not a whole IP packet. */
    MALFORMED,
    /** No context has the packet's TEID. */
    UNKNOWN_TUNNEL,
    /** The packet's source is not an address of the UE whose tunnel it came on. */
    FOREIGN_SOURCE,
    /** The packet came on an authorized context, and matches none of its flows. */
    NOT_AUTHORIZED,
    /** The packet belongs to a flow that another of the UE's contexts carries. */
    WRONG_CONTEXT,
    GATE_CLOSED,
    /** The packet's flow is above its authorized rate. */
    ABOVE_RATE,
    /** The group's common context is above its ceiling. */
    ABOVE_GROUP_RATE,
    /** No UE has the destination, and the packet cannot go to the packet network. */
    NO_ROUTE,
    /** No filter of the UE matches the packet, and every context has a TFT. */
    NO_CONTEXT,
    /** The UE is being woken, and there is no room left to hold the packet. */
    PUSH_BUFFER_FULL,
    /** The UE could not be woken at that address. */
    PUSH_FAILED,
    /** A push to the UE failed a moment ago, and its back-off has not run out. */
    PUSH_PAUSED
}
