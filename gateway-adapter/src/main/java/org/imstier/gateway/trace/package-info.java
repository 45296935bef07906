/** What the gateway puts in its UEs' traces. */
@NullMarked
package org.imstier.gateway.trace;

import org.jspecify.annotations.NullMarked;
