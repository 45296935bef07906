/** Registrations, and the pins that they hold (TS 24.229 5.2.2). */
@NullMarked
package org.imstier.pcscf.registration;

import org.jspecify.annotations.NullMarked;
