/**
 * The procedures of the control plane, whether the SGSN or the PDF starts them (TS 23.060 9.2).
 *
 * <pre>
 * GTP-C -- SgsnRequests -- Activation, Modification, Deactivation: CCR, store, respond
 * RAR ---- DecisionEnforcer: store, answer; then SgsnNotifier or NetworkActivation asks the SGSN
 * Echo, Recovery, Error Indication -- PathSupervision -- Deactivation
 * </pre>
 *
 * All of it runs on the event loop. A procedure holds its UE's mailbox ({@code PdnConnections.inMailbox}) from start to
 * end, and a method that takes a {@code PdnConnection} expects its caller to hold that.
 */
@NullMarked
package org.imstier.gateway.control;

import org.jspecify.annotations.NullMarked;
