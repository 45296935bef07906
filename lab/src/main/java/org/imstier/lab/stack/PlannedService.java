package org.imstier.lab.stack;

import java.util.List;
import java.util.stream.Stream;

/**
 * One service of the stack, whichever process it runs in.
 *
 * @param ports those beside its HTTP port
 * @param settings each as {@code NAME=VALUE}
 */
record PlannedService(String name, String module, Port http, List<Port> ports, List<String> settings) {
    /** Its part of all-in-one's command line. */
    Stream<String> arguments() {
        return Stream.concat(
                Stream.of(module, "--server.port=" + http.number()),
                settings.stream().map(setting -> "--" + setting));
    }

    Stream<Port> allPorts() {
        return Stream.concat(ports.stream(), Stream.of(http));
    }
}
