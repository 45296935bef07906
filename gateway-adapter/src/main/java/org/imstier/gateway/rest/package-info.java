/** What the gateway shows on its own HTTP port. */
@NullMarked
package org.imstier.gateway.rest;

import org.jspecify.annotations.NullMarked;
