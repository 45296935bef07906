/** Each procedure takes a subscriber and an event, and gives the changed subscriber or refuses. */
@NullMarked
package org.imstier.pdf.domain.procedure;

import org.jspecify.annotations.NullMarked;
