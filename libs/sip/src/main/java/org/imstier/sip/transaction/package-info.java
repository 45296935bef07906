/**
 * The transaction layer of RFC 3261 17, as RFC 6026 corrects it. It is confined to one event loop, which is also its
 * clock.
 */
@NullMarked
package org.imstier.sip.transaction;

import org.jspecify.annotations.NullMarked;
