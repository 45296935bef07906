/** What the parts of the lab share. */
@NullMarked
package org.imstier.lab.support;

import org.jspecify.annotations.NullMarked;
