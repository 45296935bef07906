/** The habits of each kind of gateway. */
@NullMarked
package org.imstier.policy.gateway;

import org.jspecify.annotations.NullMarked;
