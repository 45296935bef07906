/** Octet strings and text as they come from the network. */
@NullMarked
package org.imstier.common.data;

import org.jspecify.annotations.NullMarked;
