/** Wakes a UE that has no context when a packet comes for it (TS 23.060 9.2.2.2). */
@NullMarked
package org.imstier.gateway.push;

import org.jspecify.annotations.NullMarked;
