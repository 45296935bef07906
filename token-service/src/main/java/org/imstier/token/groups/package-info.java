/** Groups over REST. */
@NullMarked
package org.imstier.token.groups;

import org.jspecify.annotations.NullMarked;
