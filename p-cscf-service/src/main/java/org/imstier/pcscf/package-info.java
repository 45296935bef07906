/** The P-CSCF. */
@NullMarked
package org.imstier.pcscf;

import org.jspecify.annotations.NullMarked;
