/** Reads what policy needs from SDP (RFC 8866). Bodies are forwarded as they came, never written anew. */
@NullMarked
package org.imstier.pcscf.sdp;

import org.jspecify.annotations.NullMarked;
