/** Puts the shared decisions about HTTP requests into the servlet stack. */
@NullMarked
package org.imstier.token.http;

import org.jspecify.annotations.NullMarked;
