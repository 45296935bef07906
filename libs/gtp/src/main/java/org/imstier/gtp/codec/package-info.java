/** The GTPv1 header and information elements, before their meaning is read (TS 29.060 6, 7.7). */
@NullMarked
package org.imstier.gtp.codec;

import org.jspecify.annotations.NullMarked;
