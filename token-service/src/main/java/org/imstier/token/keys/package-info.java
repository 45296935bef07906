/** The signing keys. */
@NullMarked
package org.imstier.token.keys;

import org.jspecify.annotations.NullMarked;
