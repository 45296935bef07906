package org.imstier.pcscf.pdf;

import java.util.List;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.net.IpAddress;

/** A registered UE, as far as choosing its PDF goes. */
public record RegisteredUe(IpAddress address, List<PublicIdentity> identities) {}
