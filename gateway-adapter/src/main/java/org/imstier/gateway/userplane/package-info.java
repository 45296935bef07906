/**
 * GTP-U: a context carries only the packets that its decision lets through.
 *
 * <pre>
 * G-PDU -- UserPlane -- Classifier -- Policing --+-- TUN device
 *                                                | to another UE
 * TUN device ----------------------------------- Downlink -- interceptor -- Classifier -- Policing -- G-PDU
 * </pre>
 *
 * Only the first packet of a flow is classified. The others find its result in a {@code FlowCache}, until their
 * connection changes. A packet stays on the thread that has read it, and meets only immutable connections in memory,
 * never Redis.
 */
@NullMarked
package org.imstier.gateway.userplane;

import org.jspecify.annotations.NullMarked;
