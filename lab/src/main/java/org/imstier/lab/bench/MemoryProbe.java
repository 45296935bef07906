package org.imstier.lab.bench;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.imstier.lab.support.LabException;
import org.imstier.store.redis.Redis;

/** Reads each heap after a full collection, and Redis's used_memory. */
record MemoryProbe(Testbed testbed) {
    static final double KIB = 1_024;

    private static final Pattern HEAP_USED = Pattern.compile("generation +total \\d+K, used (\\d+)K");

    /** The memory of each of the tier's processes, in octets. */
    Map<String, Double> read() throws IOException {
        Map<String, Double> octets = new LinkedHashMap<>();
        for (String name : testbed.services()) {
            jcmd(name, "GC.run");
            octets.put(
                    name,
                    KIB
                            * HEAP_USED
                                    .matcher(jcmd(name, "GC.heap_info"))
                                    .results()
                                    .mapToLong(used -> Long.parseLong(used.group(1)))
                                    .sum());
        }
        try (Redis redis = new Redis(testbed.stack().redisUri())) {
            octets.put("redis", redis.usedMemory().join().doubleValue());
        }
        return octets;
    }

    @CanIgnoreReturnValue
    private String jcmd(String process, String command) throws IOException {
        Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
        if (testbed.start(
                                "jcmd",
                                jcmd,
                                testbed.stack().process(process).orElseThrow().pid() + " " + command)
                        .onExit()
                        .join()
                        .exitValue()
                != 0) {
            throw new LabException("jcmd could not ask " + process + " for " + command);
        }
        return Files.readString(testbed.stack().data().log("jcmd"));
    }
}
