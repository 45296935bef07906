/** Applies each subscriber's events in order, stores the outcome, and pushes the decisions that changed. */
@NullMarked
package org.imstier.pdf.engine;

import org.jspecify.annotations.NullMarked;
