/** Issues and checks tokens in-process, with keys cached from token-service. */
@NullMarked
package org.imstier.pdf.tokens;

import org.jspecify.annotations.NullMarked;
