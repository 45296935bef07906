/** GTP-U: a context carries only the packets that its decision lets through. */
@NullMarked
package org.imstier.gateway.userplane;

import org.jspecify.annotations.NullMarked;
