/** PCC rules (TS 23.203 6.3): which ones a gateway has or may have, and what it is sent next. */
@NullMarked
package org.imstier.pdf.domain.rules;

import org.jspecify.annotations.NullMarked;
