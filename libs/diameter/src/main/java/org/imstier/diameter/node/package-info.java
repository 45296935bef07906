/**
 * A Diameter node. jdiameter runs each peer's capabilities exchange, watchdog and disconnection, over a Netty
 * transport.
 */
@NullMarked
package org.imstier.diameter.node;

import org.jspecify.annotations.NullMarked;
