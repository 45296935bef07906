/** ESP in transport mode (RFC 4303), with the algorithms and keys of TS 33.203. */
@NullMarked
package org.imstier.ipsec.esp;

import org.jspecify.annotations.NullMarked;
