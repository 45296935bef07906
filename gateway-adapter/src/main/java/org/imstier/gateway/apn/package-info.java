/** The APNs that the gateway serves, and their addresses. */
@NullMarked
package org.imstier.gateway.apn;

import org.jspecify.annotations.NullMarked;
