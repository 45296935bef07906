/** Who may call a service's HTTP port, and for what. */
@NullMarked
package org.imstier.service.security;

import org.jspecify.annotations.NullMarked;
