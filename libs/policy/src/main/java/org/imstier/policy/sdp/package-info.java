/** Reads SDP, and turns an offer and its answer into service information. */
@NullMarked
package org.imstier.policy.sdp;

import org.jspecify.annotations.NullMarked;
