/** GTP over UDP: reliable delivery of signalling (TS 29.060 7.6) and the handling of errors (11.1). */
@NullMarked
package org.imstier.gtp.path;

import org.jspecify.annotations.NullMarked;
