package org.imstier.system.ipsec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.imstier.system.support.Child;
import org.imstier.system.support.Namespace;
import org.imstier.system.support.Peers;

/** User-mode Linux on the host's files, as a UE's host: its kernel has ESP whether the host's has or not. */
final class LinuxGuest implements AutoCloseable {
    static final String TAP = "tap0";

    private final Path share;
    private final Child child;

    /** @param share the only folder that it can write to, at the same path as here */
    LinuxGuest(Namespace network, Path share, List<String> addresses, List<String> command) throws IOException {
        this.share = share;
        String kernel = Peers.require("linux.uml", "user-mode-linux");
        Files.createSymbolicLink(
                Files.createDirectories(share.resolve("lib")).resolve("modules"), Path.of("/usr/lib/uml/modules"));
        Path modprobe =
                script("modprobe", "exec %s -d '%s' \"$@\"".formatted(Peers.require("modprobe", "kmod"), share));
        Path init = script("init", """
                export PATH=/usr/sbin:/usr/bin:/sbin:/bin
                mount -t proc proc /proc
                mount -t sysfs sysfs /sys
                mount -t hostfs -o '%1$s' none '%1$s'
                echo '%2$s' > /proc/sys/kernel/modprobe
                '%2$s' -a ipv6 xfrm_user esp4 esp6
                echo 0 > /proc/sys/net/ipv6/conf/vec0/accept_dad
                ip link set lo up
                ip link set vec0 up
                for address in %3$s; do ip address add $address dev vec0; done
                %4$s > '%1$s/output' 2>&1
                echo "exit $?" >> '%1$s/output'
                sync
                echo o > /proc/sysrq-trigger
                sleep 10
                """.formatted(
                        share,
                        modprobe,
                        String.join(" ", addresses),
                        command.stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "))));
        // When it halts, it signals its whole process group.
        child = network.start(
                Map.of(),
                "setsid",
                kernel,
                "mem=512M",
                "root=/dev/root",
                "rootfstype=hostfs",
                "rootflags=/",
                "ro",
                "init=" + init,
                "uml_dir=" + share,
                "con=null",
                "con0=null,fd:1",
                "ssl=null",
                "quiet",
                "vec0:transport=tap,ifname=" + TAP);
    }

    boolean isRunning() {
        return child.isAlive();
    }

    /** What its command has printed, and last its exit status; or the console, if it has not come that far. */
    String output() throws IOException {
        return Files.exists(share.resolve("output")) ? Files.readString(share.resolve("output")) : child.output();
    }

    @Override
    public void close() {
        child.close();
    }

    private Path script(String name, String text) throws IOException {
        Path file = Files.writeString(share.resolve(name), "#!/bin/sh\n" + text + "\n");
        assertThat(file.toFile().setExecutable(true)).isTrue();
        return file;
    }
}
