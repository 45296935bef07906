/** Simulated UEs and their SGSN, on real sockets. Their methods block until the network has answered. */
@NullMarked
package org.imstier.lab.sim;

import org.jspecify.annotations.NullMarked;
