/** What the operator allows, and for whom. */
@NullMarked
package org.imstier.policy.operator;

import org.jspecify.annotations.NullMarked;
