/** The commands that show a running tier, local or remote, in a terminal. */
@NullMarked
package org.imstier.lab.inspect;

import org.jspecify.annotations.NullMarked;
