/** A transaction-stateful proxy (RFC 3261 16). Its user decides where requests go, and sees their responses. */
@NullMarked
package org.imstier.sip.proxy;

import org.jspecify.annotations.NullMarked;
