package org.imstier.lab.support;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Follows a stream of server-sent events. */
public final class EventReader implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(15);

    private final Stream<String> source;
    private final Inbox<String> lines = new Inbox<>("the event stream", line -> line);

    /** One event. */
    public record Event(String id, String type, JsonNode data) {}

    EventReader(Stream<String> source) {
        this.source = source;
        Executor thread =
                task -> new DefaultThreadFactory("events", true).newThread(task).start();
        Futures.detach(CompletableFuture.runAsync(() -> source.forEach(lines::add), thread), closed -> {});
    }

    /** The next event that matches. Others are skipped. */
    @CanIgnoreReturnValue
    public Event next(Predicate<Event> wanted) {
        return Stream.generate(this::next).filter(wanted).findFirst().orElseThrow();
    }

    public Event next() {
        Map<String, String> fields = new HashMap<>();
        while (fields.size() < 3) {
            String line = lines.poll(any -> true, TIMEOUT).orElseThrow(() -> new LabException("no event came"));
            int colon = line.indexOf(':');
            if (colon > 0) {
                fields.put(line.substring(0, colon), line.substring(colon + 1));
            }
        }
        return new Event(
                requireNonNull(fields.get("id")),
                requireNonNull(fields.get("event")),
                JsonMapper.shared().readTree(fields.get("data")));
    }

    @Override
    public void close() {
        source.close();
    }
}
