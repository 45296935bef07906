/** Where Diameter nodes are to be found: the masters, and peers that are behind agents. */
@NullMarked
package org.imstier.store.route;

import org.jspecify.annotations.NullMarked;
