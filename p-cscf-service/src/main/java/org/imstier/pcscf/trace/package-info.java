/** What the P-CSCF tells an operator of each UE. */
@NullMarked
package org.imstier.pcscf.trace;

import org.jspecify.annotations.NullMarked;
