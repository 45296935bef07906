package org.imstier.gateway.tun;

import static com.google.common.base.Preconditions.checkArgument;

import com.sun.jna.LastErrorException;
import com.sun.jna.Native;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.imstier.common.data.Octets;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries whole IP packets to and from the kernel. It lasts as long as the process. */
public final class TunDevice implements PacketNetwork {
    private static final Logger log = LoggerFactory.getLogger(TunDevice.class);
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_.-]{1," + InterfaceRequests.MAX_NAME_LENGTH + "}");
    private static final int O_RDWR = 2;
    private static final int O_NONBLOCK = 0x800;
    private static final short POLLIN = 1;
    private static final int POLLFD = 8;
    private static final int MAX_TURN = 64;

    private static final int MAX_PACKET = 65_535;

    private final String name;
    private final int descriptor;
    private final WriteQueue queue;
    private final ByteBuffer outgoing = LibC.allocate(MAX_PACKET);
    private final ByteBuffer incoming = LibC.allocate(MAX_PACKET);
    private final long incomingAddress = LibC.addressOf(incoming);
    private final long outgoingAddress = LibC.addressOf(outgoing);

    private TunDevice(String name, int descriptor) {
        this.name = name;
        this.descriptor = descriptor;
        AioContext batches = AioContext.open(descriptor).orElse(null);
        if (batches == null) {
            log.info("TUN device {} is written one packet at a time, since io_setup is not available", name);
        }
        this.queue = new WriteQueue(descriptor, batches);
    }

    /** @param addresses with none, the device is left as its owner has set it up, and no privilege is needed */
    public static TunDevice open(String name, List<InterfaceAddress> addresses) {
        checkArgument(NAME.matcher(name).matches(), "'%s' is not the name of a network device", name);
        InterfaceRequests requests = new InterfaceRequests(name);
        try {
            int descriptor = LibC.open("/dev/net/tun", O_RDWR | O_NONBLOCK);
            requests.attach(descriptor);
            addresses.forEach(requests::add);
            if (!addresses.isEmpty()) {
                requests.bringUp();
            }
            return new TunDevice(name, descriptor);
        } catch (LastErrorException e) {
            throw new IllegalStateException(
                    "cannot set up TUN device " + name + ", which needs /dev/net/tun and CAP_NET_ADMIN: "
                            + e.getMessage(),
                    e);
        }
    }

    @Override
    public void start(Consumer<Octets> receiver, Runnable afterTurn) {
        new DefaultThreadFactory(name, true)
                .newThread(() -> read(receiver, afterTurn))
                .start();
    }

    @Override
    public synchronized boolean send(Octets packet) {
        outgoing.clear().put(packet.asByteBuffer());
        return LibC.write(descriptor, outgoingAddress, packet.length()) >= 0;
    }

    @Override
    public void enqueue(ByteBuffer buffer, int at, int length, Outcome outcome) {
        queue.add(buffer, at, length, outcome);
    }

    @Override
    public void flush() {
        queue.flush();
    }

    private void read(Consumer<Octets> receiver, Runnable afterTurn) {
        ByteBuffer readable =
                LibC.allocate(POLLFD).putInt(descriptor).putShort(POLLIN).rewind();
        Moderation moderation = new Moderation();
        for (int count = readTurn(receiver); count >= 0; count = readTurn(receiver)) {
            afterTurn.run();
            if (!moderation.pauseAfter(count) && count < MAX_TURN) {
                LibC.poll(readable, 1, -1);
            }
        }
        log.error("TUN device {} can no longer be read: errno {}", name, Native.getLastError());
    }

    /** @return how many packets were waiting, or -1 */
    private int readTurn(Consumer<Octets> receiver) {
        for (int count = 0; count < MAX_TURN; count++) {
            int length = (int) LibC.read(descriptor, incomingAddress, MAX_PACKET);
            if (length < 0) {
                int error = Native.getLastError();
                return error == LibC.EAGAIN || error == LibC.EINTR ? count : -1;
            }
            byte[] packet = new byte[length];
            incoming.get(0, packet);
            try {
                receiver.accept(Octets.owning(packet));
            } catch (RuntimeException e) {
                log.error("A packet from {} was dropped", name, e);
            }
        }
        return MAX_TURN;
    }
}
