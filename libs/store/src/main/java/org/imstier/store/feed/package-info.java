/** The events that wait for gateways which have no Diameter link. */
@NullMarked
package org.imstier.store.feed;

import org.jspecify.annotations.NullMarked;
