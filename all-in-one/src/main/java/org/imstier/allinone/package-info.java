/** Runs any of the services, or several in one process. It is the only code that knows them all. */
@NullMarked
package org.imstier.allinone;

import org.jspecify.annotations.NullMarked;
