/** The gateway's side of Gx, and what a decision means for a context's QoS. */
@NullMarked
package org.imstier.gateway.policy;

import org.jspecify.annotations.NullMarked;
