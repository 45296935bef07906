package org.imstier.system.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.lab.stack.LocalStack;
import org.imstier.lab.stack.StackOptions;
import org.imstier.lab.support.RestClient;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Script;
import org.imstier.store.table.RecordFormat;
import org.imstier.store.table.Table;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The one local stack that the system tests share. It starts with the first class that needs it. */
public final class Lab implements BeforeAllCallback {
    public static final Path HOME = Path.of(System.getProperty("tier.home", ".."));
    public static final Path WORK = HOME.resolve("system-tests/target")
            .resolve(System.getProperty("tier.work", "work"))
            .toAbsolutePath();

    private static LocalStack stack;

    @Override
    public void beforeAll(ExtensionContext context) {
        context.getRoot().getStore(ExtensionContext.Namespace.GLOBAL).computeIfAbsent(Lab.class, key ->
                (AutoCloseable) Lab::stop);
        start();
    }

    public static synchronized LocalStack stack() {
        return stack;
    }

    public static RestClient rest() {
        return new RestClient(stack().data().apiKey());
    }

    /** The lab's jar as {@code ./tier} runs it. The script itself would first rebuild the jars that are under test. */
    public static Object[] tierCommand(String... arguments) {
        Stream<Object> java = Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:TieredStopAtLevel=1",
                "-Dtier.home=" + HOME.toAbsolutePath(),
                "-jar",
                HOME.resolve("lab/target/lab.jar").toAbsolutePath());
        return Stream.concat(java, Stream.of(arguments)).toArray();
    }

    public static String secret(String name) {
        return read(stack().data().root().resolve(name)).strip();
    }

    public static String log(String service) {
        return read(stack().data().log(service));
    }

    public static String redisUri() {
        return stack().redisUri();
    }

    /** The holders that are sessions. */
    public static Set<String> sessions() {
        try (Redis redis = new Redis(redisUri())) {
            return redis.call(commands -> commands.hkeys("tier:{directory}:names")).join().stream()
                    .filter(name -> name.matches("(af|gw):.*"))
                    .collect(Collectors.toSet());
        }
    }

    /** Those of one table, as format 1 has them. */
    public static List<JsonNode> records(String table) {
        return records(table, StoredTypes.of(table));
    }

    private static <T> List<JsonNode> records(String table, Class<T> type) {
        RecordFormat<T> format = new RecordFormat<>(type);
        try (Redis redis = new Redis(redisUri())) {
            return new Table<>(redis, table, type, record -> Optional.empty())
                    .readAll().join().stream()
                            .map(row -> JsonMapper.shared()
                                    .readTree(format.encode(row.value().orElseThrow()))
                                    .path("record"))
                            .toList();
        }
    }

    /** Every record, index entry and timer, a line each. Traces and reports are left out. */
    public static String redisText() {
        Script dump = new Script("""
        local lines = {}
        for _, key in ipairs(redis.call('KEYS', '*')) do
          local kind = not (key:find('{trace:') or key:find('{nodes}')) and redis.call('TYPE', key).ok
          local items = kind == 'hash' and redis.call('HGETALL', key) or kind == 'zset' and redis.call('ZRANGE', key, 0, -1) or {}
          for _, item in ipairs(items) do lines[#lines + 1] = item end
        end
        return lines
        """, "");
        try (Redis redis = new Redis(redisUri())) {
            return String.join("\n", redis.runInOrder(dump, List.of()).join());
        }
    }

    public static void kill(String process) {
        ProcessHandle running = stack().process(process).orElseThrow();
        running.destroyForcibly();
        running.onExit().join();
    }

    /** Starts what a test has killed. */
    public static void restore() {
        stack().up(StackOptions.DEFAULT);
    }

    /** The name of the process that a UE is pinned to. */
    public static String pdfOf(Object ue) {
        return rest().ue(ue).body().path("pdf").asString().replace(".ims.test", "");
    }

    /** Frees the ports for a test that brings up a stack of its own. */
    public static synchronized void stop() {
        if (stack != null) {
            stack.down();
            stack = null;
        }
    }

    private static synchronized void start() {
        if (stack == null) {
            LocalStack fresh = LocalStack.fresh(HOME, WORK.resolve("shared"), System.out, Clock.systemUTC());
            // Its processes would outlive a test run that is interrupted.
            Runtime.getRuntime().addShutdownHook(new Thread(fresh::down));
            fresh.up(StackOptions.DEFAULT);
            stack = fresh;
            keepUnusableAddresses();
        }
    }

    /** The JDK binds no socket to a loopback address that ends in 255, so no simulated UE must get one. */
    private static void keepUnusableAddresses() {
        for (int subnet = 0; subnet < 8; subnet++) {
            new Api(RestClient.GATEWAY_ROOT, RestClient.ROOT)
                    .call(
                            "PUT",
                            "/apns/ims/addresses/127.45." + subnet + ".255",
                            "{'imsi': '999990000000000', 'sgsn': '127.0.0.254', 'lifetimeSeconds': 86400}")
                    .ok();
        }
    }

    private static String read(Path file) {
        try {
            return Files.readString(file, ISO_8859_1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** {@code GET /ues/{ue}/trace}. */
    public static RestClient.Reply trace(Object ue) {
        return RestClient.get(
                URI.create(RestClient.ROOT + "/ues/" + RestClient.segment(ue.toString()) + "/trace"),
                stack().data().apiKey());
    }
}
