/**
 * Runs the domain's procedures, stores their outcome, and tells the peers. Every event takes the same way:
 *
 * <pre>
 * adapter --&gt; AfSessions, GatewaySessions, GroupContexts, Audit
 *                  |  an event: Subscriber -&gt; Subscriber
 *                  v
 *             Subscribers:  apply, reconcile, write (compare-and-set), send
 *                  |                                   ^
 *                  v                                   |  the answer, as the next event
 *             PeerRequests --&gt; GatewayNotifier, AfNotifier
 * </pre>
 *
 * <p>Nothing here blocks. The events of one subscriber are applied in order, on the service's event loop, and a caller
 * is answered only when its event is stored. A request to a peer holds no event up: while it is out, others go on. Its
 * answer may be written later; see {@link org.imstier.pdf.application.WriteBehind}.
 */
@NullMarked
package org.imstier.pdf.application;

import org.jspecify.annotations.NullMarked;
