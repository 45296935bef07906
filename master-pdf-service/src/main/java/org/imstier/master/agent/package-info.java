/**
 * The Diameter routing agent, in proxy or redirect mode (TS 29.213 7.3).
 *
 * <pre>
 * request → GatewayProfiles → PeerRestarts → DuplicateDetection → RoutingAgent
 *   of a client: → SessionRouter (finds the pin) → Forwarder → PDF
 *   of a PDF:    → Forwarder → the client, or an agent that leads to it
 * </pre>
 *
 * All of it runs on the signalling event loop, and must not block.
 */
@NullMarked
package org.imstier.master.agent;

import org.jspecify.annotations.NullMarked;
