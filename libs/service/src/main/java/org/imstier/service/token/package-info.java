/** What token-service keeps and the PDFs act on: groups, and the revocation of tokens. */
@NullMarked
package org.imstier.service.token;

import org.jspecify.annotations.NullMarked;
