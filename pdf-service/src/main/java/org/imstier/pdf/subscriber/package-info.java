/** A subscriber's calls and contexts as one immutable value, and the rules by which it changes. */
@NullMarked
package org.imstier.pdf.subscriber;

import org.jspecify.annotations.NullMarked;
