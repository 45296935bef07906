/** Serves the web console, whose code is in the resource folder of that name. */
@NullMarked
package org.imstier.master.console;

import org.jspecify.annotations.NullMarked;
