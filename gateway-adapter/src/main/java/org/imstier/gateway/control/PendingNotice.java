package org.imstier.gateway.control;

import org.imstier.common.id.Nsapi;
import org.imstier.gateway.context.ControlTunnel;
import org.imstier.gtp.codec.Teid;
import org.jspecify.annotations.Nullable;

/**
 * What an SGSN has still to be told of a context. It is stored before the change that it tells of.
 *
 * @param context the TEID that names the context
 * @param deletion null for an Update, which carries the context as it is by then
 * @param withAddress whether that Update gives the UE its address
 */
record PendingNotice(Teid context, @Nullable Deletion deletion, boolean withAddress) {
    /** What a Delete needs once the context has gone. */
    record Deletion(ControlTunnel control, Nsapi nsapi, boolean teardown) {}
}
