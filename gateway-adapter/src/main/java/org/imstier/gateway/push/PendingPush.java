package org.imstier.gateway.push;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.imstier.common.data.Octets;
import org.imstier.gateway.retention.RetainedAddress;
import org.imstier.gtp.codec.Teid;

/** One attempt to wake a UE at one address, and the packets that wait for it. */
final class PendingPush {
    private final RetainedAddress target;
    private final Teid teid;
    private final int maxPackets;
    private final AtomicLong freeOctets;
    private final List<Octets> packets = new ArrayList<>();
    private final CompletableFuture<PushResult> result = new CompletableFuture<>();
    private State state = State.WAKING;

    private enum State {
        /** The SGSN is being notified, or the activation awaited. */
        WAKING,
        /** The result is known. New packets still queue behind the held ones. */
        DECIDED,
        DRAINED
    }

    /** What has become of a packet that was offered. */
    enum Offer {
        HELD,
        NO_ROOM,
        TOO_LATE
    }

    /** @param freeOctets the room that all pushes share */
    PendingPush(RetainedAddress target, Teid teid, int maxPackets, AtomicLong freeOctets) {
        this.target = target;
        this.teid = teid;
        this.maxPackets = maxPackets;
        this.freeOctets = freeOctets;
    }

    RetainedAddress target() {
        return target;
    }

    /** The TEID in the header of the SGSN's messages about this push. */
    Teid teid() {
        return teid;
    }

    CompletableFuture<PushResult> result() {
        return result;
    }

    /** Sets the result, unless there is one already. */
    void decide(PushResult decided) {
        synchronized (this) {
            if (state != State.WAKING) {
                return;
            }
            state = State.DECIDED;
        }
        result.complete(decided);
    }

    synchronized boolean isWaking() {
        return state == State.WAKING;
    }

    /** A full buffer keeps its oldest packets, so that what arrives has no gap. */
    synchronized Offer offer(Octets packet) {
        if (state == State.DRAINED) {
            return Offer.TOO_LATE;
        }
        long length = packet.length();
        if (packets.size() >= maxPackets
                || freeOctets.getAndUpdate(free -> free < length ? free : free - length) < length) {
            return Offer.NO_ROOM;
        }
        packets.add(packet);
        return Offer.HELD;
    }

    synchronized List<Octets> drain() {
        state = State.DRAINED;
        freeOctets.addAndGet(packets.stream().mapToLong(Octets::length).sum());
        return List.copyOf(packets);
    }
}
