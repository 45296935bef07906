/** IP addresses as values. Nothing here asks DNS. */
@NullMarked
package org.imstier.common.net;

import org.jspecify.annotations.NullMarked;
