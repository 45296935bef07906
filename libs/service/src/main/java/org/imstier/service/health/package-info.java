/** Readiness. */
@NullMarked
package org.imstier.service.health;

import org.jspecify.annotations.NullMarked;
