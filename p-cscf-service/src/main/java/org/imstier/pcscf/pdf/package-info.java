/** Which PDF serves a UE, where the operator or the UE has a say. */
@NullMarked
package org.imstier.pcscf.pdf;

import org.jspecify.annotations.NullMarked;
