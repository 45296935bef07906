/** The GGSN adapter. */
@NullMarked
package org.imstier.gateway;

import org.jspecify.annotations.NullMarked;
