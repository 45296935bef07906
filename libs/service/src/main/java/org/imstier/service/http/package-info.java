/** Credentials and errors on the services' HTTP ports. */
@NullMarked
package org.imstier.service.http;

import org.jspecify.annotations.NullMarked;
