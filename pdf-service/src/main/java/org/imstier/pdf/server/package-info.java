/** The PDF's side of Gq and Gx. */
@NullMarked
package org.imstier.pdf.server;

import org.jspecify.annotations.NullMarked;
