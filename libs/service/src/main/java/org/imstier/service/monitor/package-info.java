/** Metrics, the state of peers, and each process's report of itself. */
@NullMarked
package org.imstier.service.monitor;

import org.jspecify.annotations.NullMarked;
