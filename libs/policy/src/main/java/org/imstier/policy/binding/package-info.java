/** How a UE asks for a call's flows to ride a PDP context, and why it may be refused. */
@NullMarked
package org.imstier.policy.binding;

import org.jspecify.annotations.NullMarked;
