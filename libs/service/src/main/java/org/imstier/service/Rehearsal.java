package org.imstier.service;

import java.util.List;
import org.imstier.common.data.Octets;

/**
 * A service's usual work on made-up input, which {@link WarmUp} repeats. It is built from the service's pure parts, and
 * is given no Redis, link, monitor or trace to leave anything in.
 */
public interface Rehearsal {
    /** Goes through the work once, and returns the messages that would have been sent. */
    List<Octets> run();
}
