/** Finds the SDP in SIP messages. A body is forwarded as it came, apart from an inserted a=pdfaddr. */
@NullMarked
package org.imstier.pcscf.sdp;

import org.jspecify.annotations.NullMarked;
