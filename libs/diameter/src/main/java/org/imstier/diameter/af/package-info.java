/** The messages between an application function and its policy server: Gq (TS 29.209) and Rx (TS 29.214). */
@NullMarked
package org.imstier.diameter.af;

import org.jspecify.annotations.NullMarked;
