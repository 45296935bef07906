/** The addresses that are kept for UEs which have no context, shared with other gateways through Redis. */
@NullMarked
package org.imstier.gateway.retention;

import org.jspecify.annotations.NullMarked;
