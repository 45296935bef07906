/** The media authorization token: an RFC 3520 policy element, signed with a shared key. */
@NullMarked
package org.imstier.policy.token;

import org.jspecify.annotations.NullMarked;
