/** From offer and answer to service information (TS 29.208 7.1.1, TS 29.213 6.2). */
@NullMarked
package org.imstier.pcscf.media;

import org.jspecify.annotations.NullMarked;
