/** The tier command. */
@NullMarked
package org.imstier.lab;

import org.jspecify.annotations.NullMarked;
