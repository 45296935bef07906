/**
 * A transaction-stateful proxy (RFC 3261 16) that leaves each routing decision to a handler.
 *
 * <pre>
 * request --- ProxyCore -- ResponseContext -- ProxyHandler.route -- a Branch for each Target -- its hops in turn
 * response -- Branch -- ResponseContext -- ResponseFilter -- upstream; further 2xx: AcceptedInvite
 * </pre>
 *
 * All of it runs on one event loop. Handlers and filters return futures, and a mailbox for each Call-ID keeps a later
 * message from overtaking one that they are working on.
 */
@NullMarked
package org.imstier.sip.proxy;

import org.jspecify.annotations.NullMarked;
