package org.imstier.gateway.tun;

import static com.google.common.base.Preconditions.checkArgument;

import com.sun.jna.LastErrorException;
import com.sun.jna.Native;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries whole IP packets to and from the kernel. It lasts as long as the process. */
public final class TunDevice {
    private static final Logger log = LoggerFactory.getLogger(TunDevice.class);
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_.-]{1," + InterfaceRequests.MAX_NAME_LENGTH + "}");
    private static final int O_RDWR = 2;

    private static final int MAX_PACKET = 65_535;

    private final String name;
    private final int descriptor;
    private final ByteBuffer outgoing = LibC.allocate(MAX_PACKET);
    private final long outgoingAddress = LibC.addressOf(outgoing);

    private TunDevice(String name, int descriptor) {
        this.name = name;
        this.descriptor = descriptor;
    }

    /** @param addresses with none, the device is left as its owner has set it up, and no privilege is needed */
    public static TunDevice open(String name, List<InterfaceAddress> addresses) {
        checkArgument(NAME.matcher(name).matches(), "'%s' is not the name of a network device", name);
        InterfaceRequests requests = new InterfaceRequests(name);
        try {
            int descriptor = LibC.open("/dev/net/tun", O_RDWR);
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

    /** Gives each packet that the kernel routes to the device to {@code receiver}, on a thread of its own. */
    public void start(Consumer<Octets> receiver) {
        new DefaultThreadFactory(name, true).newThread(() -> read(receiver)).start();
    }

    /** @return false if the kernel has not taken it, as when the device is down */
    public synchronized boolean send(Octets packet) {
        outgoing.clear().put(packet.asByteBuffer());
        return LibC.write(descriptor, outgoingAddress, packet.length()) >= 0;
    }

    private void read(Consumer<Octets> receiver) {
        ByteBuffer buffer = LibC.allocate(MAX_PACKET);
        long address = LibC.addressOf(buffer);
        while (true) {
            int length = (int) LibC.read(descriptor, address, MAX_PACKET);
            if (length >= 0) {
                byte[] packet = new byte[length];
                buffer.get(0, packet);
                Scheduler.reporting(() -> receiver.accept(Octets.owning(packet)))
                        .run();
            } else if (Native.getLastError() != LibC.EINTR) {
                log.error("TUN device {} can no longer be read: errno {}", name, Native.getLastError());
                return;
            }
        }
    }
}
