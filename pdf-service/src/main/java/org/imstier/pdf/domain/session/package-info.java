/** A subscriber's calls and contexts as one immutable value, which is stored as one record. */
@NullMarked
package org.imstier.pdf.domain.session;

import org.jspecify.annotations.NullMarked;
