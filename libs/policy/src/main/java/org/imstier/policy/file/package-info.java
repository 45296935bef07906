/** Reads the operator's policy from YAML, and says where it is wrong. */
@NullMarked
package org.imstier.policy.file;

import org.jspecify.annotations.NullMarked;
