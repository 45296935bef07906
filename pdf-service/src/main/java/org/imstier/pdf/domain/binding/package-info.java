/** Puts flows on contexts: by the tokens that a UE presents (TS 29.207), or by address and QoS (TS 29.213 5). */
@NullMarked
package org.imstier.pdf.domain.binding;

import org.jspecify.annotations.NullMarked;
