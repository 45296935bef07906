/** The values of information elements. A decoder throws IllegalArgumentException for a wrong value. */
@NullMarked
package org.imstier.gtp.element;

import org.jspecify.annotations.NullMarked;
