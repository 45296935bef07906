/**
 * The connections to Redis, which a factory of Spring Data Redis makes, and the Lua scripts that run on them.
 *
 * <pre>
 * Redis.run, call    → native connection, pipelined    results on the event loop
 * Redis.coldFields   → the factory's own connection    on the thread redis-template
 * Reconnector        → probes, and replaces the first  on the thread redis-reconnector
 * </pre>
 *
 * Nothing may wait for a result on the event loop.
 */
@NullMarked
package org.imstier.store.redis;

import org.jspecify.annotations.NullMarked;
