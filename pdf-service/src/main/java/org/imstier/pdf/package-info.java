/**
 * The policy decision function. The arrows are dependencies, and ArchitectureTest holds them.
 *
 * <pre>
 * adapter.gx, rx, rest, server  --&gt;  application  --&gt;  domain
 * adapter.redis, token, trace   --&gt;  application.port
 * </pre>
 *
 * <p>Diameter requests, Redis's replies and timers all run on one event loop. A REST request starts on a thread of the
 * HTTP server, and its event is applied on that loop too. Only the policy file is read on a thread of its own.
 */
@NullMarked
package org.imstier.pdf;

import org.jspecify.annotations.NullMarked;
