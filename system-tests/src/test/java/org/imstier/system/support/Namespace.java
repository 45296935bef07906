package org.imstier.system.support;

import com.google.common.base.Splitter;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;

/** A host of the test's own: a network namespace with nothing but its loopback interface. */
public final class Namespace implements AutoCloseable {
    private final String ip = Peers.require("ip", "iproute2");
    private final String name;

    public Namespace(String role) throws IOException, InterruptedException {
        Peers.need("root".equals(System.getProperty("user.name")), "only root can make network namespaces");
        name = "tier-" + role + "-" + ProcessHandle.current().pid();
        Child.start(ip, "netns", "add", name).exitsWith(0);
        ip("link set lo up");
    }

    public String name() {
        return name;
    }

    public Child start(Map<String, String> environment, Object... command) throws IOException {
        return new Child(
                environment,
                Stream.concat(Stream.of(ip, "netns", "exec", name), Stream.of(command))
                        .toArray());
    }

    /** Runs {@code ip} there with each of these lines. */
    @CanIgnoreReturnValue
    public String ip(String... lines) throws IOException, InterruptedException {
        StringBuilder output = new StringBuilder();
        for (String line : lines) {
            output.append(Child.start(Stream.concat(
                                    Stream.of(ip, "-n", name), Splitter.on(' ').splitToStream(line))
                            .toArray())
                    .exitsWith(0));
        }
        return output.toString();
    }

    @Override
    public void close() throws IOException {
        Child.start(ip, "netns", "delete", name).awaitEnd();
    }
}
