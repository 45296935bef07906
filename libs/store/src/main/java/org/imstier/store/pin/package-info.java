/** The directory that links each subscriber to one PDF. */
@NullMarked
package org.imstier.store.pin;

import org.jspecify.annotations.NullMarked;
