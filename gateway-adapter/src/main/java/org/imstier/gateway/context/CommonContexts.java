package org.imstier.gateway.context;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.imstier.common.id.SessionId;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.gx.GroupRequest;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.Teid;
import org.imstier.policy.decision.Decision;
import org.jspecify.annotations.Nullable;

/** The members of each common context, and its shared tunnels. All of it follows from the stored connections. */
public final class CommonContexts {
    private final Map<CommonId, Map<Teid, Member>> members = new HashMap<>();
    private final Map<Teid, CommonId> bySharedTeid = new ConcurrentHashMap<>();
    private final Set<Teid> retired = new HashSet<>();
    private final List<Consumer<CommonId>> listeners = new CopyOnWriteArrayList<>();

    /** @param context the TEID that names the member's own context */
    public record Member(
            Teid context, SessionId session, @Nullable SharedTunnel shared, long decisionVersion) {}

    /** Calls the listener when a member joins or leaves a common context, or its decision changes. */
    public void listen(Consumer<CommonId> listener) {
        listeners.add(listener);
    }

    public Optional<CommonId> bySharedTeid(Teid teid) {
        return Optional.ofNullable(bySharedTeid.get(teid));
    }

    public synchronized List<CommonId> all() {
        return List.copyOf(members.keySet());
    }

    public synchronized List<Member> membersOf(CommonId common) {
        return List.copyOf(members.getOrDefault(common, Map.of()).values());
    }

    /**
     * Takes a member in before it is stored, so that two who come at once get the same tunnel.
     *
     * @param proposed the tunnel to share if there is none to its SGSN yet; null for a member that shares none
     * @return the tunnel that it shares
     */
    public synchronized @Nullable SharedTunnel enter(
            CommonId common, Teid context, SessionId session, @Nullable SharedTunnel proposed) {
        List<Member> present = membersOf(common);
        if (common.group() != null && present.size() >= GroupRequest.MAX_MEMBERS) {
            throw new GtpException(
                    Cause.NO_RESOURCES_AVAILABLE,
                    "a group's context has at most " + GroupRequest.MAX_MEMBERS + " members");
        }
        SharedTunnel shared = proposed == null
                ? null
                : present.stream()
                        .flatMap(member -> Stream.ofNullable(member.shared()))
                        .filter(tunnel ->
                                tunnel.sgsn().address().equals(proposed.sgsn().address())
                                        && !retired.contains(tunnel.gateway()))
                        .findFirst()
                        .orElse(proposed);
        store(common, new Member(context, session, shared, 0));
        return shared;
    }

    /** Keeps new members off the shared tunnels that a restarted SGSN has lost. */
    public synchronized void retireTunnelsTo(IpAddress sgsn) {
        members.values().stream()
                .flatMap(present -> present.values().stream())
                .flatMap(member -> Stream.ofNullable(member.shared()))
                .filter(tunnel -> tunnel.sgsn().address().equals(sgsn))
                .forEach(tunnel -> retired.add(tunnel.gateway()));
    }

    public void leave(CommonId common, Teid context) {
        synchronized (this) {
            Map<Teid, Member> present = members.get(common);
            Member gone = present == null ? null : present.remove(context);
            if (present == null || gone == null) {
                return;
            }
            closeIfUnused(gone.shared(), present);
            if (present.isEmpty()) {
                members.remove(common);
            }
        }
        listeners.forEach(listener -> listener.accept(common));
    }

    /** Notes a member as it has been stored. */
    void put(SessionId session, PdpContext context, Membership membership) {
        Decision decision = context.decision();
        Member member =
                new Member(context.teid(), session, membership.shared(), decision == null ? 0 : decision.version());
        if (!member.equals(store(membership.common(), member))) {
            listeners.forEach(listener -> listener.accept(membership.common()));
        }
    }

    @CanIgnoreReturnValue
    private synchronized @Nullable Member store(CommonId common, Member member) {
        Map<Teid, Member> present = members.computeIfAbsent(common, created -> new LinkedHashMap<>());
        Member before = present.put(member.context(), member);
        SharedTunnel shared = member.shared();
        if (shared != null) {
            bySharedTeid.put(shared.gateway(), common);
        }
        closeIfUnused(before == null ? null : before.shared(), present);
        return before;
    }

    private void closeIfUnused(@Nullable SharedTunnel tunnel, Map<Teid, Member> present) {
        if (tunnel != null && present.values().stream().noneMatch(member -> tunnel.equals(member.shared()))) {
            bySharedTeid.remove(tunnel.gateway());
            retired.remove(tunnel.gateway());
        }
    }
}
