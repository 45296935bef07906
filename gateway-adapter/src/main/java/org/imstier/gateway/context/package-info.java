/** The gateway's PDP contexts: in Redis, and indexed in memory. */
@NullMarked
package org.imstier.gateway.context;

import org.jspecify.annotations.NullMarked;
