/** Immutable SIP messages that keep their text. A header is parsed only when it is read. */
@NullMarked
package org.imstier.sip.message;

import org.jspecify.annotations.NullMarked;
