/** Issues and checks tokens in-process, with keys cached from token-service. */
@NullMarked
package org.imstier.pdf.adapter.token;

import org.jspecify.annotations.NullMarked;
