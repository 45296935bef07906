/** Keeps apart the state of P-CSCFs that share one Redis. */
@NullMarked
package org.imstier.pcscf.pool;

import org.jspecify.annotations.NullMarked;
