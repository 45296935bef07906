/** SIP messages as a proxy needs them: a few headers parsed, the rest and the body untouched. */
@NullMarked
package org.imstier.sip.message;

import org.jspecify.annotations.NullMarked;
