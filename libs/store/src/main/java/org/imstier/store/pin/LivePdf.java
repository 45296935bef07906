package org.imstier.store.pin;

import java.net.URI;
import org.imstier.common.id.DiameterIdentity;

/** A PDF whose lease has not run out, and the root of its REST interface. */
public record LivePdf(DiameterIdentity identity, URI url) {}
