/** What Gq and Gx share: how a UE is named, and how a flow is described. */
@NullMarked
package org.imstier.diameter.common;

import org.jspecify.annotations.NullMarked;
