/** Immutable Diameter messages, and the base protocol's AVPs and results (RFC 6733). */
@NullMarked
package org.imstier.diameter.base;

import org.jspecify.annotations.NullMarked;
