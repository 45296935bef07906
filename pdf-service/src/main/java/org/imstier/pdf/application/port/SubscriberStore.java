package org.imstier.pdf.application.port;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.token.TokenId;
import org.imstier.store.pin.Fence;
import org.imstier.store.pin.SubscriberId;
import org.imstier.store.table.Commit;
import org.imstier.store.table.Row;

/** Where subscribers' records are kept, for every PDF to read. */
public interface SubscriberStore {
    CompletableFuture<Row<Subscriber>> read(SubscriberId id);

    /** The record as this PDF has lately read or written it, which may be out of date. */
    Optional<Row<Subscriber>> lastSeen(SubscriberId id);

    /**
     * Replaces a record and its timer, if the record is still {@code expected} and the conditions hold.
     * {@link Subscriber#NONE} deletes both. A record that has not changed is only compared.
     *
     * @param served the fences of the requests that have succeeded, whose claims and releases go with the write
     */
    CompletableFuture<Commit<Subscriber>> commit(
            Row<Subscriber> expected, Subscriber changed, List<Condition> conditions, List<Fence> served);

    /** The subscribers that have a call with this token. */
    CompletableFuture<List<SubscriberId>> withToken(TokenId token);

    /** From now on calls {@code onDue} for each record whose {@link Subscriber#dueAt} has come, whoever wrote it. */
    void startTimers(Function<SubscriberId, CompletableFuture<?>> onDue);
}
