package org.imstier.ipsec.esp;

import com.google.common.primitives.Longs;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.Parameters;

/**
 * One {@code ipsec-3gpp} entry of Security-Client, Security-Server or Security-Verify (TS 33.203 annex H). Its writer
 * receives on these SPIs and ports.
 */
public record Mechanism(Algorithms algorithms, long clientSpi, long serverSpi, int clientPort, int serverPort) {
    public static final long MAX_SPI = 0xFFFF_FFFFL;

    private static final String NAME = "ipsec-3gpp";
    private static final int MAX_PORT = 65_535;

    /** A header's usable entries. Other mechanisms, modes and algorithms, and faulty entries, are skipped. */
    public static List<Mechanism> listedIn(Headers headers, String name) {
        return headers.values(name).stream()
                .flatMap(entry -> tryParse(Parameters.parse(entry)).stream())
                .toList();
    }

    /** This entry as it is written in a header. */
    @Override
    public String toString() {
        return NAME + ";q=0.5;prot=esp;mod=trans;spi-c=" + clientSpi + ";spi-s=" + serverSpi + ";port-c=" + clientPort
                + ";port-s=" + serverPort + ";alg=" + algorithms.alg() + ";ealg=" + algorithms.ealg();
    }

    private static Optional<Mechanism> tryParse(Parameters entry) {
        long clientSpi = number(entry, "spi-c", MAX_SPI);
        long serverSpi = number(entry, "spi-s", MAX_SPI);
        int clientPort = (int) number(entry, "port-c", MAX_PORT);
        int serverPort = (int) number(entry, "port-s", MAX_PORT);
        boolean usable = entry.head().equalsIgnoreCase(NAME)
                && is(entry, "prot", "esp", "esp")
                && is(entry, "mod", "trans", "trans")
                && clientSpi > 0
                && serverSpi > 0
                && clientPort > 0
                && serverPort > 0;
        return Stream.of(Algorithms.values())
                .filter(pair -> usable && is(entry, "alg", "", pair.alg()) && is(entry, "ealg", "null", pair.ealg()))
                .findFirst()
                .map(pair -> new Mechanism(pair, clientSpi, serverSpi, clientPort, serverPort));
    }

    private static boolean is(Parameters entry, String name, String ifAbsent, String wanted) {
        return entry.get(name).orElse(ifAbsent).equalsIgnoreCase(wanted);
    }

    /** A numeric parameter; zero if it is missing or out of range. */
    private static long number(Parameters entry, String name, long max) {
        return entry.get(name)
                .map(Longs::tryParse)
                .filter(value -> value <= max)
                .orElse(0L);
    }
}
