package org.imstier.store.pin;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.store.RealRedis;
import org.imstier.store.table.Commit;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A PDF's write under each kind of fence. */
class FenceTest {
    @RegisterExtension
    static final RealRedis REDIS = new RealRedis();

    private static final DiameterIdentity HERE = new DiameterIdentity("pdf-1");
    private static final DiameterIdentity OTHER = new DiameterIdentity("pdf-2");
    private static final UeAddress ADDRESS = UeAddress.of(IpAddress.of("10.0.0.1"));
    private static final Holder GATEWAY = Holder.gatewaySession(new SessionId("gw;1"));
    private static final Holder CALL = Holder.afSession(new SessionId("af;1"));

    record Note(String text) {}

    private final PinDirectory pins = new PinDirectory(REDIS.redis());
    private final PdfRegistry pdfs = new PdfRegistry(REDIS.redis());
    private final Table<Note> table = new Table<>(REDIS.redis(), "notes", Note.class, note -> Optional.empty());
    private SubscriberId ue;

    @BeforeEach
    void attach() {
        lease(HERE, Duration.ofMinutes(1));
        ue = pins.claim(GATEWAY, List.of(new Imsi("001010000000001"), ADDRESS))
                .join()
                .pin()
                .subscriber();
        lease(OTHER, Duration.ofMinutes(1));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSessionClaimsAndReleasesWithTheWrite(boolean bound) {
        assertThat(write(claiming(bound))).isTrue();
        assertThat(pins.find(CALL).join().orElseThrow().count(Holder.Kind.AF_SESSION))
                .isOne();
        assertThat(pins.sessionHolders("af").join()).containsExactly(CALL);

        assertThat(write(new Fence.Releasing(ue, CALL))).isTrue();
        assertThat(pins.find(CALL).join()).isEmpty();
        assertThat(pins.find(List.of(ADDRESS)).join()).isPresent();
        assertThat(write(new Fence.Held(ue, CALL))).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"steered", "drained", "lapsed", "released"})
    void aPdfThatHasLostThePinWritesNothing(String how) {
        switch (how) {
            case "steered" -> pins.steer(ADDRESS, OTHER).join();
            case "drained" -> pdfs.setDrained(HERE, true).join();
            case "lapsed" -> lease(HERE, Duration.ZERO);
            default -> pins.release(GATEWAY).join();
        }

        assertThat(List.of(new Fence.Served(ue), new Fence.Held(ue, GATEWAY), claiming(true), claiming(false)))
                .noneMatch(this::write);
        assertThat(table.readAll().join()).isEmpty();
        assertThat(pins.find(CALL).join()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCallDoesNotGoToTheFormerOwnerOfItsAddress(boolean bound) {
        pins.claim(Holder.gatewaySession(new SessionId("gw;2")), List.of(new Imsi("001010000000002"), ADDRESS))
                .join();

        assertThat(write(claiming(bound))).isFalse();
    }

    @Test
    void aCallIsNotBoundToASessionThatHasLostItsAddress() {
        pins.claim(GATEWAY, List.of(UeAddress.of(IpAddress.of("10.0.0.2")))).join();

        assertThat(write(claiming(true))).isFalse();
    }

    @Test
    void aSessionThatHoldsAnotherPinStaysThere() {
        SubscriberId other = pins.claim(CALL, List.of(UeAddress.of(IpAddress.of("10.0.0.2"))))
                .join()
                .pin()
                .subscriber();

        assertThat(write(claiming(true))).isFalse();
        assertThat(pins.find(CALL).join().orElseThrow().subscriber()).isEqualTo(other);
    }

    @Test
    void aWriteThatConflictsClaimsNothing() {
        table.overwrite("ue", new Note("theirs")).join();
        Fence fence = claiming(true);

        assertThat(table.commit(
                                Row.absent("ue"),
                                Optional.of(new Note("ours")),
                                List.of(fence.condition(HERE)),
                                fence.effect().stream().toList())
                        .join())
                .isInstanceOf(Commit.Conflict.class);
        assertThat(pins.find(CALL).join()).isEmpty();
    }

    private Fence claiming(boolean bound) {
        return new Fence.Claiming(
                ue, new PinRequest(CALL, List.of(ADDRESS), bound ? GATEWAY : null, null, null), List.of(ADDRESS));
    }

    private boolean write(Fence fence) {
        return table.commit(
                                table.read("ue").join(),
                                Optional.of(new Note(fence.toString())),
                                List.of(fence.condition(HERE)),
                                fence.effect().stream().toList())
                        .join()
                instanceof Commit.Done;
    }

    private void lease(DiameterIdentity pdf, Duration length) {
        pdfs.renewLease(new LivePdf(pdf, URI.create("http://" + pdf)), 1, PolicyStatus.NO_FILE, length)
                .join();
    }
}
