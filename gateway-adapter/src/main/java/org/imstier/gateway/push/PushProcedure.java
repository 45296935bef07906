package org.imstier.gateway.push;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.OverloadedException;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.PdpAddresses;
import org.imstier.gateway.context.ApnAddress;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.retention.AddressRetention;
import org.imstier.gateway.retention.RetainedAddress;
import org.imstier.gateway.userplane.Downlink;
import org.imstier.gateway.userplane.DropReason;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.Teid;
import org.jspecify.annotations.Nullable;

/** The pushes that are under way: at most one for each address. */
public final class PushProcedure {
    private static final int MAX_UNDER_WAY = 10_000;

    private final PushSettings settings;
    private final PdnConnections connections;
    private final PduNotifier notifications;
    private final Downlink downlink;
    private final PushEvents events;
    private final BackOff backOff;
    private final AtomicLong freeOctets;
    private final Map<ApnAddress, PendingPush> byPlace = new ConcurrentHashMap<>();
    private final Map<Teid, PendingPush> byTeid = new ConcurrentHashMap<>();

    public PushProcedure(
            PushSettings settings,
            PdnConnections connections,
            AddressRetention retention,
            PduNotifier notifications,
            Downlink downlink,
            PushEvents events,
            Clock clock) {
        this.settings = settings;
        this.connections = connections;
        this.notifications = notifications;
        this.downlink = downlink;
        this.events = events;
        this.backOff = new BackOff(settings.backOff(), clock);
        this.freeOctets = new AtomicLong(settings.bufferTotal().toBytes());
        retention.listen(this::onRetentionChange);
    }

    /** Starts a push without a packet, whatever the back-off says, or joins the one that is under way. */
    public CompletableFuture<PushResult> wake(RetainedAddress target) {
        Optional<PdnConnection> live = connections.byAddress(target.claim().apn(), target.address());
        if (live.isPresent() || target.visited() != null) {
            List<IpAddress> addresses =
                    live.map(connection -> connection.access().addresses()).orElse(List.of());
            return completedFuture(new PushResult(PushResult.Outcome.ACTIVATED, null, addresses));
        }
        return start(target)
                .map(push -> push.result().copy())
                .orElseGet(() -> failedFuture(new OverloadedException("too many pushes are under way")));
    }

    /** Ends the pushes of a UE that has activated a context, at one of its retained addresses or another. */
    public void activated(PdnConnection connection, List<IpAddress> retained) {
        PdpAddresses access = connection.access();
        events.activated(connection, retained);
        for (IpAddress address : retained) {
            ApnAddress apnAddress = ApnAddress.of(access.apn(), address);
            PushResult.Outcome outcome =
                    access.find(address).isPresent() ? PushResult.Outcome.ACTIVATED : PushResult.Outcome.NEW_ADDRESS;
            backOff.reset(apnAddress);
            Optional.ofNullable(byPlace.get(apnAddress))
                    .ifPresent(push -> push.decide(new PushResult(outcome, null, access.addresses())));
        }
    }

    /** Ends the push for an address that has been forgotten, or has got its context at another gateway. */
    private void onRetentionChange(@Nullable RetainedAddress before, @Nullable RetainedAddress after) {
        PendingPush push = before == null ? null : byPlace.get(before.apnAddress());
        if (push != null && (after == null || after.visited() != null)) {
            push.decide(PushResult.of(after == null ? PushResult.Outcome.FORGOTTEN : PushResult.Outcome.ACTIVATED));
        }
        if (before != null && after == null) {
            backOff.reset(before.apnAddress());
        }
    }

    /** Answers a PDU Notification Reject Request, which is accepted even if its push has ended (TS 29.060 7.3.11). */
    public GtpMessage onRejection(GtpMessage request) {
        Cause cause = request.cause();
        Teid sgsn = request.elements().mandatory(IeType.TEID_CONTROL_PLANE, Teid::decode);
        Optional.ofNullable(byTeid.get(request.teid())).ifPresent(push -> push.decide(PushResult.refused(cause)));
        return GtpMessage.responseTo(request.type(), sgsn, Cause.REQUEST_ACCEPTED);
    }

    /** Queues a packet behind those that a push holds for its address. False if there is no such push. */
    boolean queues(Apn apn, IpAddress destination, Octets packet) {
        PendingPush push = byPlace.isEmpty() ? null : byPlace.get(ApnAddress.of(apn, destination));
        return push != null && hold(push, packet);
    }

    boolean isPendingFor(ApnAddress address) {
        return !byPlace.isEmpty() && byPlace.containsKey(address);
    }

    void wakeFor(RetainedAddress target, Octets packet) {
        if (backOff.isPaused(target.apnAddress())) {
            downlink.dropped(DropReason.PUSH_PAUSED);
        } else if (start(target).filter(push -> hold(push, packet)).isEmpty()) {
            downlink.dropped(DropReason.PUSH_FAILED);
        }
    }

    private boolean hold(PendingPush push, Octets packet) {
        PendingPush.Offer offer = push.offer(packet);
        if (offer == PendingPush.Offer.NO_ROOM) {
            downlink.dropped(DropReason.PUSH_BUFFER_FULL);
        }
        return offer != PendingPush.Offer.TOO_LATE;
    }

    private Optional<PendingPush> start(RetainedAddress target) {
        if (byPlace.size() >= MAX_UNDER_WAY) {
            return Optional.ofNullable(byPlace.get(target.apnAddress()));
        }
        PendingPush push = new PendingPush(target, connections.unusedTeid(), settings.bufferPackets(), freeOctets);
        PendingPush earlier = byPlace.putIfAbsent(target.apnAddress(), push);
        if (earlier == null) {
            byTeid.put(push.teid(), push);
            Futures.detach(
                    push.result().thenAccept(result -> downlink.inOrder(() -> finish(push, result))), failure -> {});
            notifications.wake(push);
        }
        return Optional.of(requireNonNullElse(earlier, push));
    }

    private void finish(PendingPush push, PushResult result) {
        RetainedAddress target = push.target();
        boolean activated = result.outcome() == PushResult.Outcome.ACTIVATED;
        if (activated || result.outcome() == PushResult.Outcome.FORGOTTEN) {
            backOff.reset(target.apnAddress());
        } else {
            backOff.failed(target.apnAddress());
        }
        List<Octets> packets = push.drain();
        byPlace.remove(target.apnAddress(), push);
        byTeid.remove(push.teid(), push);
        for (Octets packet : packets) {
            if (activated) {
                downlink.deliver(target.claim().apn(), packet);
            } else {
                downlink.dropped(DropReason.PUSH_FAILED);
            }
        }
        events.ended(target.claim(), result, packets.size());
    }
}
