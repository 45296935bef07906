/** A stand-in for an operator's I-CSCF and S-CSCF. */
@NullMarked
package org.imstier.lab.core;

import org.jspecify.annotations.NullMarked;
