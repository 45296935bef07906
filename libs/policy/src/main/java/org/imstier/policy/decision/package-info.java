/** From service information to authorized flows, and from those to one decision per PDP context. */
@NullMarked
package org.imstier.policy.decision;

import org.jspecify.annotations.NullMarked;
