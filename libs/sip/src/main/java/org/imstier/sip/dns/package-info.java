/** Finds SIP servers in DNS (RFC 3263). */
@NullMarked
package org.imstier.sip.dns;

import org.jspecify.annotations.NullMarked;
