/** What the gateway needs of Redis, behind interfaces that a test can implement with a map. */
@NullMarked
package org.imstier.gateway.storage;

import org.jspecify.annotations.NullMarked;
