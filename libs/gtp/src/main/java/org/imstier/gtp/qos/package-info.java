/** The Quality of Service Profile (TS 24.008 10.5.6.5). */
@NullMarked
package org.imstier.gtp.qos;

import org.jspecify.annotations.NullMarked;
