/** The master PDF. */
@NullMarked
package org.imstier.master;

import org.jspecify.annotations.NullMarked;
