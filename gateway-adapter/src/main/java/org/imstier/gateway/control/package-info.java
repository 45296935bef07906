/** The procedures of the control plane, whether the SGSN or the PDF starts them (TS 23.060 9.2). */
@NullMarked
package org.imstier.gateway.control;

import org.jspecify.annotations.NullMarked;
