/** Words what the PDF does for its UEs' traces. */
@NullMarked
package org.imstier.pdf.adapter.trace;

import org.jspecify.annotations.NullMarked;
