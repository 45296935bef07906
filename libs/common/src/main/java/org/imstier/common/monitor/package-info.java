/** What the protocol layers and the services tell an operator, without knowing how it is shown. */
@NullMarked
package org.imstier.common.monitor;

import org.jspecify.annotations.NullMarked;
