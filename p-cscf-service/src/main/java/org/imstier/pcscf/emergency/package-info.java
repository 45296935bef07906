/** Which requests are emergency calls, and the operator's choices for them (TS 24.229 5.2.10). */
@NullMarked
package org.imstier.pcscf.emergency;

import org.jspecify.annotations.NullMarked;
