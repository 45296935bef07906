/** Rx (TS 29.214) and its predecessor Gq (TS 29.209). Their events and causes have the same names as the domain's. */
@NullMarked
package org.imstier.pdf.adapter.rx;

import org.jspecify.annotations.NullMarked;
