/** Versioned records with timers. */
@NullMarked
package org.imstier.store.table;

import org.jspecify.annotations.NullMarked;
