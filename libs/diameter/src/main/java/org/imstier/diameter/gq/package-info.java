/** The Gq messages, typed (TS 29.209). */
@NullMarked
package org.imstier.diameter.gq;

import org.jspecify.annotations.NullMarked;
