/**
 * The transaction layer of RFC 3261 17, as RFC 6026 corrects it.
 *
 * <pre>
 * transport -- Transactions --+-- request --- ServerTransaction -- TransactionUser
 *                             +-- response -- ClientTransaction -- its Listener
 *                             +-- a retransmission after the end -- CompletedTransactions
 * </pre>
 *
 * It is confined to one event loop, which is also its clock, and so has no locks.
 */
@NullMarked
package org.imstier.sip.transaction;

import org.jspecify.annotations.NullMarked;
