/**
 * GTP over UDP: reliable delivery of signalling (TS 29.060 7.6) and the handling of errors (11.1).
 *
 * <pre>
 * Datagrams -- ControlEndpoint --+-- requests: IncomingRequests (duplicates, Deadline) -- Gsn
 *                                +-- responses: OutgoingRequests (sequence numbers, T3, N3)
 * </pre>
 *
 * The {@code Gsn} is called on the socket's thread, and timers run on the scheduler. Any thread may send.
 */
@NullMarked
package org.imstier.gtp.path;

import org.jspecify.annotations.NullMarked;
