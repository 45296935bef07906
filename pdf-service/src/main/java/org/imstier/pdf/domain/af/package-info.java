/** The sessions of application functions (TS 23.203 6.2.3): their media, what was granted, and their notifications. */
@NullMarked
package org.imstier.pdf.domain.af;

import org.jspecify.annotations.NullMarked;
