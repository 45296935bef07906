/** What needs Linux: a TUN device toward an APN's packet network, and a socket that keeps up with it. */
@NullMarked
package org.imstier.gateway.tun;

import org.jspecify.annotations.NullMarked;
