/** The raw sockets that carry ESP, and that hand its TCP segments to the kernel. They need only CAP_NET_RAW. */
@NullMarked
package org.imstier.ipsec.socket;

import org.jspecify.annotations.NullMarked;
