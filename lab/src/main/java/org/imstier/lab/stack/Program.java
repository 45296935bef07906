package org.imstier.lab.stack;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * How one process of the stack is started, and how it shows that it is ready.
 *
 * @param command built, like the environment, only when the process is started, since that may write files
 * @param environment for secrets, which a command line would show to every user of the machine
 */
record Program(
        String name,
        Supplier<List<String>> command,
        Supplier<Map<String, String>> environment,
        List<Port> ports,
        Readiness readiness) {}
