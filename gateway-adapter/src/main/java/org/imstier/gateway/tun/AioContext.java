package org.imstier.gateway.tun;

import static com.google.common.base.Preconditions.checkState;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;

/**
 * Many writes in one system call, by io_submit(2). A TUN device takes one packet per write and has no sendmmsg, and the
 * default seccomp profiles of containers forbid io_uring. The context lasts as long as the process.
 */
final class AioContext {
    static final int SIZE = 64;

    private static final short IOCB_CMD_PWRITE = 1;
    private static final int IOCB = 64;
    private static final int AIO_DATA = 0;
    private static final int AIO_LIO_OPCODE = 16;
    private static final int AIO_FILDES = 20;
    private static final int AIO_BUF = 24;
    private static final int AIO_NBYTES = 32;
    private static final int IO_EVENT = 32;
    private static final int EVENT_RES = 16;

    private final Calls calls;
    private final long id;
    private final ByteBuffer blocks = LibC.allocate(SIZE * IOCB);
    private final ByteBuffer pointers = LibC.allocate(SIZE * Long.BYTES);
    private final ByteBuffer events = LibC.allocate(SIZE * IO_EVENT);
    private final long pointersAddress = LibC.addressOf(pointers);
    private final long eventsAddress = LibC.addressOf(events);

    /** The numbers of the system calls, for which the C library has no functions. */
    private record Calls(long setup, long submit, long getEvents) {
        static final Map<String, Calls> BY_ARCHITECTURE =
                Map.of("x86-64", new Calls(206, 209, 208), "aarch64", new Calls(0, 2, 4));
    }

    private AioContext(Calls calls, long id, int descriptor) {
        this.calls = calls;
        this.id = id;
        for (int i = 0; i < SIZE; i++) {
            pointers.putLong(LibC.addressOf(blocks) + (long) i * IOCB);
            blocks.putLong(i * IOCB + AIO_DATA, i)
                    .putShort(i * IOCB + AIO_LIO_OPCODE, IOCB_CMD_PWRITE)
                    .putInt(i * IOCB + AIO_FILDES, descriptor);
        }
    }

    /** Empty on another architecture, and if the kernel refuses, as when fs.aio-max-nr is used up. */
    static Optional<AioContext> open(int descriptor) {
        Calls calls = Calls.BY_ARCHITECTURE.get(Platform.ARCH);
        ByteBuffer id = LibC.allocate(Long.BYTES);
        return calls == null || LibC.syscall(calls.setup(), SIZE, LibC.addressOf(id), 0, 0, 0) < 0
                ? Optional.empty()
                : Optional.of(new AioContext(calls, id.getLong(0), descriptor));
    }

    /**
     * Writes packets that lie end to end from an address on, in order, and waits for the results.
     *
     * @param taken gets whether each was written
     * @return how many were tried, from the first on
     */
    int write(long address, int[] lengths, int count, boolean[] taken) {
        long next = address;
        for (int i = 0; i < count; i++) {
            blocks.putLong(i * IOCB + AIO_BUF, next).putLong(i * IOCB + AIO_NBYTES, lengths[i]);
            next += lengths[i];
        }
        int submitted = (int) Math.max(0, LibC.syscall(calls.submit(), id, count, pointersAddress, 0, 0));
        for (int open = submitted; open > 0; ) {
            int done = (int) LibC.syscall(calls.getEvents(), id, open, open, eventsAddress, 0);
            checkState(done >= 0 || Native.getLastError() == LibC.EINTR, "io_getevents has failed");
            for (int i = 0; i < done; i++, open--) {
                taken[(int) events.getLong(i * IO_EVENT)] = events.getLong(i * IO_EVENT + EVENT_RES) >= 0;
            }
        }
        return submitted;
    }
}
