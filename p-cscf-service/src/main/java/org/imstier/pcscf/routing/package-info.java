/** Tells the core from the UEs, and routes each one's requests to the other (TS 24.229 5.2.6). */
@NullMarked
package org.imstier.pcscf.routing;

import org.jspecify.annotations.NullMarked;
