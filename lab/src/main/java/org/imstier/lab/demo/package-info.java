/** The demo. */
@NullMarked
package org.imstier.lab.demo;

import org.jspecify.annotations.NullMarked;
