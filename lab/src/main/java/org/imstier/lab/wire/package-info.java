/** Watches the messages of the lab's sockets, and draws them. */
@NullMarked
package org.imstier.lab.wire;

import org.jspecify.annotations.NullMarked;
