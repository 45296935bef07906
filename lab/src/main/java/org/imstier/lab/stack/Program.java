package org.imstier.lab.stack;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * How one process of the stack is started, and how it shows that it is ready.
 *
 * @param parts the services that run in it, or else its own name
 * @param command built, like the environment, only when the process is started, since that may write files
 * @param environment for secrets, which a command line would show to every user of the machine
 */
record Program(
        String name,
        List<String> parts,
        Supplier<List<String>> command,
        Supplier<Map<String, String>> environment,
        List<Port> ports,
        Readiness readiness) {

    /** One that has no secrets in its environment, and is its only part. */
    Program(String name, Supplier<List<String>> command, List<Port> ports, Readiness readiness) {
        this(name, List.of(name), command, Map::of, ports, readiness);
    }
}
