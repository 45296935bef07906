/** Reads what policy needs from SDP (RFC 8866). A body is forwarded as it came, apart from an inserted a=pdfaddr. */
@NullMarked
package org.imstier.pcscf.sdp;

import org.jspecify.annotations.NullMarked;
