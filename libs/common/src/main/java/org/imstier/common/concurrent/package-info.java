/** Ordered asynchronous work. */
@NullMarked
package org.imstier.common.concurrent;

import org.jspecify.annotations.NullMarked;
