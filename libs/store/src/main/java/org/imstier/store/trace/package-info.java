/** What happened to each subscriber lately, and why. */
@NullMarked
package org.imstier.store.trace;

import org.jspecify.annotations.NullMarked;
