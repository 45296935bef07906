package org.imstier.pdf.application.port;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.token.TokenId;
import org.imstier.store.pin.SubscriberId;
import org.imstier.store.table.Row;

/** Where subscribers' records are kept, for every PDF to read. */
public interface SubscriberStore {
    CompletableFuture<Row<Subscriber>> read(SubscriberId id);

    /** The record as this PDF has lately read or written it, which may be out of date. */
    Optional<Row<Subscriber>> lastSeen(SubscriberId id);

    /**
     * Replaces a record and its timer. {@link Subscriber#NONE} deletes both.
     *
     * @return false if the record is no longer {@code expected}, and then nothing is written
     */
    CompletableFuture<Boolean> compareAndSet(Row<Subscriber> expected, Subscriber changed);

    /** The subscribers that have a call with this token. */
    CompletableFuture<List<SubscriberId>> withToken(TokenId token);

    /** From now on calls {@code onDue} for each record whose {@link Subscriber#dueAt} has come, whoever wrote it. */
    void startTimers(Function<SubscriberId, CompletableFuture<?>> onDue);
}
