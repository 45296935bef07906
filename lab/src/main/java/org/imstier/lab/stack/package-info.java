/** The local stack: an embedded Redis and each service as a process of its own, on loopback. */
@NullMarked
package org.imstier.lab.stack;

import org.jspecify.annotations.NullMarked;
