package org.imstier.system.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.imstier.common.data.Octets;
import org.imstier.lab.sim.LabUe;

/** baresip or linphonec at a UE's address, driven through its console. It answers by itself. */
public final class Softphone implements AutoCloseable {
    private final Child child;
    private final boolean isBaresip;

    private Softphone(Child child, boolean isBaresip) {
        this.child = child;
        this.isBaresip = isBaresip;
    }

    public static Softphone start(String program, LabUe ue, String transport) throws IOException {
        Path home = Files.createTempDirectory(Files.createDirectories(Lab.WORK.resolve("softphones")), program);
        Map<String, String> values = Map.of(
                "@USER@",
                ue.station().name(),
                "@HOST@",
                ue.address().toString(),
                "@HOME@",
                home.toString(),
                "@TRANSPORT@",
                transport,
                "@PROXY@",
                "sip:127.0.0.1:" + (transport.equals("tls") ? 5161 : ExtraPCscf.PORT) + ";transport=" + transport,
                "@CA@",
                Lab.WORK.resolve("127.0.0.1.pem").toString());
        for (String name : List.of("config", "accounts", "linphonerc")) {
            String text = Files.readString(Child.resource("softphones/" + name));
            for (Map.Entry<String, String> value : values.entrySet()) {
                text = text.replace(value.getKey(), value.getValue());
            }
            Files.writeString(home.resolve(name), text);
        }
        Map<String, String> environment = Map.of("HOME", home.toString(), "XDG_RUNTIME_DIR", home.toString());
        if (program.equals("baresip")) {
            return new Softphone(
                    new Child(
                            environment,
                            "stdbuf",
                            "-oL",
                            Peers.require("baresip", "baresip-core"),
                            "-4",
                            "-s",
                            "-f",
                            home),
                    true);
        }
        Files.createDirectories(home.resolve(".local/share/linphone"));
        Child linphone = new Child(
                environment,
                "stdbuf",
                "-oL",
                Peers.require("linphonec", "linphone-cli"),
                "-a",
                "-d",
                5,
                "-c",
                home.resolve("linphonerc"));
        linphone.type("soundcard use files");
        return new Softphone(linphone, false);
    }

    public void call(LabUe callee) throws IOException {
        command(
                "/dial sip:" + callee.station().name() + "@ims.test",
                "call sip:" + callee.station().name() + "@ims.test");
    }

    public void awaitAnswer() {
        await().atMost(Duration.ofSeconds(20))
                .untilAsserted(() -> assertThat(child.output())
                        .contains(isBaresip ? "Call established" : "Media streams established"));
    }

    public void hold() throws IOException {
        command("/hold", "pause");
    }

    public void resume() throws IOException {
        command("/resume", "resume");
    }

    public void hangUp() throws IOException {
        command("/hangup", "terminate");
    }

    /** Both ignore the token, but print each message that they get. */
    public Octets token() throws IOException {
        Matcher header = Pattern.compile("P-Media-Authorization: ([0-9A-F]+)").matcher(child.output());
        assertThat(header.find()).as("it has got a token").isTrue();
        return Octets.fromHex(header.group(1));
    }

    /** It deregisters as it quits. */
    @Override
    public void close() throws IOException {
        try (child) {
            command("/quit", "quit");
            await().atMost(Duration.ofSeconds(20)).until(() -> !child.isAlive());
        }
    }

    private void command(String ofBaresip, String ofLinphone) throws IOException {
        child.type(isBaresip ? ofBaresip : ofLinphone);
    }
}
