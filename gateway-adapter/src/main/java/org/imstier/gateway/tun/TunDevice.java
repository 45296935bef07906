package org.imstier.gateway.tun;

import static com.google.common.base.Preconditions.checkArgument;

import com.sun.jna.LastErrorException;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import io.netty.util.concurrent.DefaultThreadFactory;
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
    private static final int EINTR = 4;
    private static final int MAX_PACKET = 65_535;

    private final LibC libc;
    private final String name;
    private final int descriptor;

    private TunDevice(LibC libc, String name, int descriptor) {
        this.libc = libc;
        this.name = name;
        this.descriptor = descriptor;
    }

    /** @param addresses with none, the device is left as its owner has set it up, and no privilege is needed */
    public static TunDevice open(String name, List<InterfaceAddress> addresses) {
        checkArgument(NAME.matcher(name).matches(), "'%s' is not the name of a network device", name);
        LibC libc = Native.load("c", LibC.class);
        InterfaceRequests requests = new InterfaceRequests(libc, name);
        try {
            int descriptor = libc.open("/dev/net/tun", O_RDWR);
            requests.attach(descriptor);
            addresses.forEach(requests::add);
            if (!addresses.isEmpty()) {
                requests.bringUp();
            }
            return new TunDevice(libc, name, descriptor);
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
    public boolean send(Octets packet) {
        try {
            libc.write(descriptor, packet.toByteArray(), new NativeLong(packet.length()));
            return true;
        } catch (LastErrorException e) {
            return false;
        }
    }

    private void read(Consumer<Octets> receiver) {
        try (Memory buffer = new Memory(MAX_PACKET)) {
            while (true) {
                try {
                    Octets packet = Octets.copyOf(buffer.getByteArray(
                            0,
                            libc.read(descriptor, buffer, new NativeLong(MAX_PACKET))
                                    .intValue()));
                    Scheduler.reporting(() -> receiver.accept(packet)).run();
                } catch (LastErrorException e) {
                    if (e.getErrorCode() != EINTR) {
                        log.error("TUN device {} can no longer be read: {}", name, e.getMessage());
                        return;
                    }
                }
            }
        }
    }
}
