package org.imstier.gateway.tun;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file that is appended to stands in for the device, which only root can make. */
@EnabledOnOs(OS.LINUX)
class WriteQueueTest {
    private static final int O_RDONLY = 0;
    private static final int O_WRONLY = 1;
    private static final int O_APPEND = 0x400;

    private final List<Integer> taken = new ArrayList<>();
    private final List<Integer> refused = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void packetsAreWrittenWholeAndInOrderThoughTheyAreMoreThanItHolds(boolean inBatches, @TempDir Path folder)
            throws IOException {
        Path file = Files.createFile(folder.resolve("packets"));
        List<Integer> lengths = IntStream.concat(IntStream.range(1, 150), IntStream.of(65_000, 65_001, 65_002, 20))
                .boxed()
                .toList();

        byte[] sent = write(file, O_WRONLY | O_APPEND, inBatches, lengths);

        assertThat(file).hasBinaryContent(sent);
        assertThat(taken).isEqualTo(lengths);
    }

    @ParameterizedTest
    @CsvSource({"/dev/full, " + O_WRONLY, "/dev/null, " + O_RDONLY})
    void eachPacketThatIsRefusedIsReported(Path device, int flags) {
        write(device, flags, true, List.of(20, 30, 40, 50));

        assertThat(refused).containsExactly(20, 30, 40, 50);
        assertThat(taken).isEmpty();
    }

    @CanIgnoreReturnValue
    private byte[] write(Path file, int flags, boolean inBatches, List<Integer> lengths) {
        byte[] all = new byte[lengths.stream().mapToInt(Integer::intValue).sum()];
        new Random(1).nextBytes(all);
        int descriptor = LibC.open(file.toString(), flags);
        try {
            AioContext batches = inBatches ? AioContext.open(descriptor).orElse(null) : null;
            assumeTrue(!inBatches || batches != null, "there is no io_setup");
            WriteQueue queue = new WriteQueue(descriptor, batches);
            int at = 0;
            for (int length : lengths) {
                queue.add(
                        ByteBuffer.wrap(all), at, length, (octets, isTaken) -> (isTaken ? taken : refused).add(octets));
                at += length;
            }
            queue.flush();
            return all;
        } finally {
            LibC.close(descriptor);
        }
    }
}
