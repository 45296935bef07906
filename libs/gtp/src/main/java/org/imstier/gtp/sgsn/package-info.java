/** What an SGSN does so that no context hangs, and so that a UE can be woken at an address. */
@NullMarked
package org.imstier.gtp.sgsn;

import org.jspecify.annotations.NullMarked;
