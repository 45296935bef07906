/** The policy decision function. */
@NullMarked
package org.imstier.pdf;

import org.jspecify.annotations.NullMarked;
