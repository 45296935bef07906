/** Reads and writes the IP packets that travel in tunnels. */
@NullMarked
package org.imstier.gtp.ip;

import org.jspecify.annotations.NullMarked;
