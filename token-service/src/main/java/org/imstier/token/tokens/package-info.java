/** Explains tokens, and has the PDFs revoke them. */
@NullMarked
package org.imstier.token.tokens;

import org.jspecify.annotations.NullMarked;
