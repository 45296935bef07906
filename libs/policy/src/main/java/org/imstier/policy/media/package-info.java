/** Service information: what an application function says about a call's media (TS 29.209 6.5). */
@NullMarked
package org.imstier.policy.media;

import org.jspecify.annotations.NullMarked;
