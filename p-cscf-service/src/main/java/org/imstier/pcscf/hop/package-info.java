/** The two sides of the P-CSCF, and how a request reaches each. */
@NullMarked
package org.imstier.pcscf.hop;

import org.jspecify.annotations.NullMarked;
