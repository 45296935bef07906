/** The Diameter routing agent, in proxy mode (TS 29.213 7.3). */
@NullMarked
package org.imstier.master.agent;

import org.jspecify.annotations.NullMarked;
