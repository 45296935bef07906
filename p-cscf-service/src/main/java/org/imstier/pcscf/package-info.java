/**
 * The P-CSCF: a UE's first SIP hop, and the application function of its calls on Gq or Rx.
 *
 * <pre>
 * UE or core -- StatefulProxy -- routing --+-- registration (REGISTER, reg event) --+-- Redis
 *                                          +-- call (INVITE to BYE) ----------------+-- master PDF
 * </pre>
 *
 * SIP, Diameter, Redis and timers share one event loop, on which nothing blocks. Registrations and calls are in Redis,
 * so any replica can continue them.
 */
@NullMarked
package org.imstier.pcscf;

import org.jspecify.annotations.NullMarked;
