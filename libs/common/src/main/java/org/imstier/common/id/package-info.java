/** A type for each identifier that more than one protocol carries. */
@NullMarked
package org.imstier.common.id;

import org.jspecify.annotations.NullMarked;
