/** The connection to Redis, and the Lua scripts that run on it. */
@NullMarked
package org.imstier.store.redis;

import org.jspecify.annotations.NullMarked;
