/** The traffic flow template, which also carries tokens and flow ids (TS 24.008 10.5.6.12). */
@NullMarked
package org.imstier.gtp.tft;

import org.jspecify.annotations.NullMarked;
