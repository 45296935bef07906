/** The tunnel management messages, typed (TS 29.060 7.3). */
@NullMarked
package org.imstier.gtp.tunnel;

import org.jspecify.annotations.NullMarked;
