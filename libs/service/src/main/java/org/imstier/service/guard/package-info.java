/** Time limits and circuit breakers for calls between services. */
@NullMarked
package org.imstier.service.guard;

import org.jspecify.annotations.NullMarked;
