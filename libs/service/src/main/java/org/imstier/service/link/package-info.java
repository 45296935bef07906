/** A service's Diameter link to the master. */
@NullMarked
package org.imstier.service.link;

import org.jspecify.annotations.NullMarked;
