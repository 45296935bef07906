/** The token service. */
@NullMarked
package org.imstier.token;

import org.jspecify.annotations.NullMarked;
