/** Our Private Extensions, which docs/reference/wire-extensions.md describes. */
@NullMarked
package org.imstier.gtp.extension;

import org.jspecify.annotations.NullMarked;
