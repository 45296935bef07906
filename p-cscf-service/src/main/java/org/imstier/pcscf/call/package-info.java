/** Follows each call's offers and answers, and keeps its AF session in step (TS 24.229 5.2.7). */
@NullMarked
package org.imstier.pcscf.call;

import org.jspecify.annotations.NullMarked;
