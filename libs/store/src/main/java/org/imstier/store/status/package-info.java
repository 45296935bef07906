/** What each process reports of itself, for the console and the command. */
@NullMarked
package org.imstier.store.status;

import org.jspecify.annotations.NullMarked;
