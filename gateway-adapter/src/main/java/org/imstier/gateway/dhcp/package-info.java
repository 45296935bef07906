/** Gets UEs' IPv4 addresses from a DHCP server, as their relay agent (TS 29.061 13.2.1). */
@NullMarked
package org.imstier.gateway.dhcp;

import org.jspecify.annotations.NullMarked;
