/** Redis: the subscribers' records, the pins, the groups, the revocations, and this PDF's lease. */
@NullMarked
package org.imstier.pdf.adapter.redis;

import org.jspecify.annotations.NullMarked;
