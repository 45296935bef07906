/** A PDF's heartbeat. */
@NullMarked
package org.imstier.pdf.lease;

import org.jspecify.annotations.NullMarked;
