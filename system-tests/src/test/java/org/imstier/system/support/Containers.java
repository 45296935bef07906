package org.imstier.system.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.awaitility.core.ThrowingRunnable;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.json.JsonMapper;

/** Runs the image as a container engine would: read-only, as its user, and with its entry point and environment. */
public final class Containers implements AutoCloseable {
    private static final String ENTER = """
            root=$1 own=$2 user=$3 directory=$4; shift 4
            mount --bind -o ro "$root" "$root"
            mount -t tmpfs tmp "$root/tmp"; mount -t proc proc "$root/proc"; mount --rbind /dev "$root/dev"
            for mounted in config policy secrets etc/hosts; do mount --bind -o ro "$own/$mounted" "$root/$mounted"; done
            exec unshare --root "$root" --wd "$directory" --setuid "${user%:*}" --setgid "${user#*:}" "$@"
            """;

    private static Path image;

    private final Path work;
    private final List<String> dockerfile = Files.readAllLines(Lab.HOME.resolve("Dockerfile"));
    private final Map<String, Child> running = new LinkedHashMap<>();
    private final StringBuilder hosts = new StringBuilder("127.0.0.1 localhost\n");

    /**
     * @param address the one on loopback that stands for its own, and so for 0.0.0.0
     * @param files their text, by their path in the container
     */
    public record Spec(
            String name,
            String address,
            List<String> arguments,
            Map<String, String> environment,
            Map<String, String> files) {}

    public Containers(String name) throws IOException {
        Peers.need("root".equals(System.getProperty("user.name")), "only root can mount the image");
        Peers.require("redis-server", "redis-server");
        work = Lab.WORK.resolve(name);
        FileSystemUtils.deleteRecursively(work);
    }

    /** Its file system, which is laid out once. */
    public static synchronized Path image() throws IOException, InterruptedException {
        if (image == null) {
            Path root = Lab.WORK.resolve("image");
            FileSystemUtils.deleteRecursively(root);
            Child.start(Lab.HOME.resolve("deploy/rootfs").toAbsolutePath(), root)
                    .exitsWith(0);
            for (String mountPoint : List.of("proc", "dev", "config", "policy", "secrets")) {
                Files.createDirectory(root.resolve(mountPoint));
            }
            Files.createFile(root.resolve("etc/hosts"));
            image = root;
        }
        return image;
    }

    public Path folder(String name) throws IOException {
        return Files.createDirectories(work.resolve(name));
    }

    public void resolve(String name, String address) {
        hosts.append(address).append(' ').append(name).append('\n');
    }

    public void start(Spec spec) throws IOException, InterruptedException {
        Path own = folder(spec.name());
        for (String mounted : List.of("config", "policy", "secrets", "etc")) {
            Files.createDirectory(own.resolve(mounted));
        }
        Files.writeString(own.resolve("etc/hosts"), hosts);
        for (Map.Entry<String, String> file : spec.files().entrySet()) {
            Files.writeString(
                    own.resolve(file.getKey().substring(1)), file.getValue().replace("0.0.0.0", spec.address()));
        }
        Map<String, String> environment = new HashMap<>(Map.of("HOSTNAME", spec.name()));
        instructions("ENV")
                .forEach(pair -> environment.put(
                        pair.replaceFirst("=.*", ""),
                        pair.replaceFirst(".*?=", "").replace("0.0.0.0", spec.address())));
        environment.putAll(spec.environment());
        List<Object> command = new ArrayList<>(List.of(
                "unshare",
                "--mount",
                "sh",
                "-ec",
                ENTER,
                "sh",
                image(),
                own,
                instructions("USER").get(0),
                Iterables.getLast(instructions("WORKDIR"))));
        JsonMapper.shared().readTree(instructions("ENTRYPOINT").get(0)).forEach(word -> command.add(word.asString()));
        command.addAll(spec.arguments());
        running.put(spec.name(), new Child(environment, command.toArray()));
    }

    /** Redis's image is not ours, so its command runs on the machine's own Redis. */
    public void startRedis(List<String> command, String address, Map<String, String> environment) throws IOException {
        String data = folder("redis").toString();
        running.put(
                "redis",
                new Child(
                        environment,
                        command.stream()
                                .map(word ->
                                        word.replace("0.0.0.0", address).replace("dir /data", "dir '" + data + "'"))
                                .toArray()));
    }

    /** It fails at once, with its log, if a container ends. */
    public void await(ThrowingRunnable condition) {
        org.awaitility.Awaitility.await()
                .atMost(Duration.ofMinutes(3))
                .pollInterval(Duration.ofSeconds(1))
                .ignoreExceptions()
                .failFast(() -> {
                    for (Child child : running.values()) {
                        assertThat(child.isAlive()).as("%s", child.output()).isTrue();
                    }
                })
                .untilAsserted(condition);
    }

    public String logOf(String name) throws IOException {
        return named(name).output();
    }

    /** The files that its process has mapped into memory. */
    public String mappedBy(String name) throws IOException {
        return Files.readString(Path.of("/proc/" + named(name).pid() + "/maps"));
    }

    private Child named(String name) {
        return List.copyOf(running.entrySet()).stream()
                .filter(entry -> entry.getKey().contains(name))
                .findFirst()
                .orElseThrow()
                .getValue();
    }

    @Override
    public void close() {
        running.values().forEach(Child::kill);
    }

    private List<String> instructions(String keyword) {
        return dockerfile.stream()
                .filter(line -> line.startsWith(keyword + " "))
                .map(line -> line.substring(keyword.length() + 1))
                .toList();
    }
}
