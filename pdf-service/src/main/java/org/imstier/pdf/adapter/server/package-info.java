/** Takes Diameter requests, from a master or from a peer that was redirected here. */
@NullMarked
package org.imstier.pdf.adapter.server;

import org.jspecify.annotations.NullMarked;
