/** Stored format 2: records in MessagePack, with their components by position. */
@NullMarked
package org.imstier.store.packed;

import org.jspecify.annotations.NullMarked;
