/** SIP over UDP, TCP and TLS (RFC 3261 18), on one Netty event loop. */
@NullMarked
package org.imstier.sip.transport;

import org.jspecify.annotations.NullMarked;
