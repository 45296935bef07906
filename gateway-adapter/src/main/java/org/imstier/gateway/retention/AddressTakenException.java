package org.imstier.gateway.retention;

import org.imstier.gtp.extension.AddressClaim;

/** An address cannot be kept for a UE, since another has it. */
public final class AddressTakenException extends RuntimeException {
    AddressTakenException(AddressClaim claim) {
        super(claim.address() + " is not free on APN " + claim.apn());
    }
}
