/** What the adapters of Gx and Rx share. */
@NullMarked
package org.imstier.pdf.adapter.diameter;

import org.jspecify.annotations.NullMarked;
