/** The addresses that are retained for UEs which have no context, shared with other gateways through Redis. */
@NullMarked
package org.imstier.gateway.retention;

import org.jspecify.annotations.NullMarked;
