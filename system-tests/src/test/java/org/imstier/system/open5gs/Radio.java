package org.imstier.system.open5gs;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntSupplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;

/** The time that a radio takes over each bearer procedure. One UE's procedures end in the order in which they began. */
final class Radio implements AutoCloseable {
    private final Scheduler scheduler = new Scheduler("radio", 1);
    private final Map<String, CompletableFuture<Void>> latest = new HashMap<>();
    private final List<String> faults = new CopyOnWriteArrayList<>();
    private volatile IntSupplier delayMillis = () -> 0;

    void delay(IntSupplier millis) {
        delayMillis = millis;
    }

    synchronized void run(AttachedUe ue, Runnable procedure) {
        latest.put(
                ue.imsi(),
                latest.getOrDefault(ue.imsi(), Futures.done())
                        .runAfterBothAsync(
                                scheduler.pause(Duration.ofMillis(delayMillis.getAsInt())), procedure, scheduler)
                        .exceptionally(failure -> {
                            fault(Futures.describe(failure));
                            return null;
                        }));
    }

    /** Notes a request that was lost, dropped or refused. */
    void fault(String what) {
        faults.add(what);
    }

    /** Those since it was last asked. */
    List<String> takeFaults() {
        List<String> taken = List.copyOf(faults);
        faults.clear();
        return taken;
    }

    @Override
    public void close() {
        scheduler.close();
    }
}
