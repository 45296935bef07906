/** Takes each session to its UE's pin. The masters do so, and a PDF for the peers that come to it directly. */
@NullMarked
package org.imstier.service.routing;

import org.jspecify.annotations.NullMarked;
