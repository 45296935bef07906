package org.imstier.pdf.application;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.function.Predicate.not;

import com.google.common.collect.Iterables;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.pdf.application.port.AfNotifier;
import org.imstier.pdf.application.port.Condition;
import org.imstier.pdf.application.port.GatewayNotifier;
import org.imstier.pdf.application.port.GroupDirectory;
import org.imstier.pdf.application.port.Pins;
import org.imstier.pdf.application.port.PolicyTrace;
import org.imstier.pdf.application.port.SubscriberStore;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.af.AfNotice;
import org.imstier.pdf.domain.af.CallGroup;
import org.imstier.pdf.domain.binding.CallTokens;
import org.imstier.pdf.domain.procedure.PeerAnswer;
import org.imstier.pdf.domain.session.GatewayUpdate;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.token.TokenId;
import org.imstier.store.pin.Fence;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.pin.PinRequest;
import org.imstier.store.pin.SubscriberId;
import org.imstier.store.table.Commit;
import org.imstier.store.table.Row;

/** Every port of the application layer, in memory. A test plays the store, the other PDFs and the peers through it. */
final class FakeWorld implements SubscriberStore, GatewayNotifier, AfNotifier, GroupDirectory {
    static final DiameterIdentity HERE = new DiameterIdentity("pdf-1.test");
    static final SubscriberId UE = new SubscriberId("ue");

    /** A request to a peer, which waits for the test's answer. A probe is its session's id. */
    record Sent(Object request, CompletableFuture<PeerAnswer> answer) {
        void answerWith(PeerAnswer.Status status) {
            answer.complete(PeerAnswer.of(status, ""));
        }
    }

    final Deque<Sent> sent = new ArrayDeque<>();
    final Set<Holder> holders = new LinkedHashSet<>();
    final List<String> notes = new ArrayList<>();
    final Map<TokenId, CallGroup> groups = new HashMap<>();
    DiameterIdentity pinnedTo = HERE;
    int reads;
    int commits;
    int writes;
    boolean isInMemory = true;
    final List<Fence> carriedOut = new ArrayList<>();

    /** Each write waits for this, and fails with it. */
    CompletableFuture<Void> writeGate = Futures.done();

    /** How many of the next writes find that another PDF has written first. */
    int conflicts;

    Runnable onConflict = () -> {};
    Function<SubscriberId, CompletableFuture<?>> onDue;
    private Row<Subscriber> row = Row.absent(UE.value());

    final Pins pins = new Pins() {
        @Override
        public CompletableFuture<Optional<Pin>> find(Holder holder) {
            return completedFuture(holders.contains(holder) ? Optional.of(pin()) : Optional.empty());
        }

        @Override
        public CompletableFuture<Optional<Pin>> find(SubscriberId subscriber) {
            return completedFuture(holders.isEmpty() ? Optional.empty() : Optional.of(pin()));
        }

        @Override
        public CompletableFuture<Optional<PinDirectory.Claim>> claim(PinRequest request) {
            return completedFuture(Optional.of(new PinDirectory.Claim(pin(), holders.add(request.holder()), false)));
        }

        @Override
        public CompletableFuture<Pin> claimAnew(PinRequest request) {
            return claim(request).thenApply(claimed -> pin());
        }

        @Override
        public CompletableFuture<Void> release(Holder holder) {
            holders.remove(holder);
            return Futures.done();
        }

        @Override
        public CompletableFuture<List<Holder>> sessions() {
            return completedFuture(List.copyOf(holders));
        }

        @Override
        public CompletableFuture<List<SubscriberAlias>> aliasesOf(Holder holder) {
            return completedFuture(List.of());
        }
    };

    /** Keeps the summary of each note, and ignores the routine events. */
    final PolicyTrace trace = (PolicyTrace) Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {PolicyTrace.class}, (proxy, method, arguments) -> {
                if (method.getName().equals("note")) {
                    notes.add((String) arguments[1]);
                }
                return null;
            });

    Subscriber stored() {
        return row.value().orElse(Subscriber.NONE);
    }

    @Override
    public CompletableFuture<Row<Subscriber>> read(SubscriberId id) {
        reads++;
        return completedFuture(row);
    }

    @Override
    public Optional<Row<Subscriber>> lastSeen(SubscriberId id) {
        return row.value().filter(present -> isInMemory).map(present -> row);
    }

    @Override
    public CompletableFuture<Commit<Subscriber>> commit(
            Row<Subscriber> expected, Subscriber changed, List<Condition> conditions, List<Fence> served) {
        commits++;
        return writeGate.thenApply(open -> {
            int unmet = Iterables.indexOf(conditions, condition -> !holds(condition));
            if (unmet >= 0) {
                return new Commit.Unmet<>(unmet);
            }
            if (conflicts > 0 || !expected.equals(row)) {
                conflicts--;
                onConflict.run();
                return new Commit.Conflict<>(row);
            }
            if (!changed.equals(stored())) {
                row = new Row<>(row.key(), Optional.of(changed).filter(not(Subscriber::isEmpty)), "v" + ++writes);
            }
            carriedOut.addAll(served);
            return new Commit.Done<>(row);
        });
    }

    @Override
    public CompletableFuture<List<SubscriberId>> withToken(TokenId token) {
        return completedFuture(CallTokens.idsOf(stored()).contains(token.toString()) ? List.of(UE) : List.of());
    }

    @Override
    public void startTimers(Function<SubscriberId, CompletableFuture<?>> listener) {
        onDue = listener;
    }

    @Override
    public CompletableFuture<PeerAnswer> send(GatewayUpdate update, Instant decidedAt, Duration timeout) {
        return note(update);
    }

    @Override
    public CompletableFuture<PeerAnswer> send(AfNotice notice) {
        return note(notice);
    }

    @Override
    public CompletableFuture<PeerAnswer> probe(SessionId session, PeerName peer) {
        return note(session);
    }

    @Override
    public CompletableFuture<Optional<CallGroup>> byId(TokenId id) {
        return completedFuture(Optional.ofNullable(groups.get(id)));
    }

    @Override
    public CompletableFuture<Optional<CallGroup>> byUri(List<PublicIdentity> uris) {
        reads++;
        return completedFuture(groups.values().stream()
                .filter(group -> uris.contains(group.uri()))
                .findFirst());
    }

    private CompletableFuture<PeerAnswer> note(Object request) {
        sent.add(new Sent(request, new CompletableFuture<>()));
        return sent.getLast().answer();
    }

    private boolean holds(Condition condition) {
        return condition instanceof Condition.NoGroup plain
                ? groups.values().stream().noneMatch(group -> plain.uris().contains(group.uri()))
                : pinnedTo.equals(HERE);
    }

    private Pin pin() {
        return new Pin(UE, new LivePdf(pinnedTo, URI.create("http://pdf.test")), Map.of());
    }
}
