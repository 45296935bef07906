/** The benchmarks of {@code tier bench}. docs/explanation/performance.md has their method. */
@NullMarked
package org.imstier.lab.bench;

import org.jspecify.annotations.NullMarked;
