/** A transaction-stateful proxy (RFC 3261 16) that leaves each routing decision to a handler. */
@NullMarked
package org.imstier.sip.proxy;

import org.jspecify.annotations.NullMarked;
