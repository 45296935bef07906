/** What the master and the PDFs must read alike in a REST request, so that both come to the same pin. */
@NullMarked
package org.imstier.service.api;

import org.jspecify.annotations.NullMarked;
