/** A TUN device of Linux, toward an APN's packet network. */
@NullMarked
package org.imstier.gateway.tun;

import org.jspecify.annotations.NullMarked;
