/** The Gx messages, typed (TS 29.212), with the private AVPs that bind by token (docs/reference/wire-extensions.md). */
@NullMarked
package org.imstier.diameter.gx;

import org.jspecify.annotations.NullMarked;
