package org.imstier.gtp.tft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.imstier.common.data.Octets;
import org.imstier.common.id.FlowId;
import org.imstier.gtp.codec.GtpException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrafficFlowTemplateTest {

    @Test
    void readsAFilterAndEachTokenWithItsFlows() {
        TrafficFlowTemplate tft = TrafficFlowTemplate.decode(Octets.fromHex("31" + "310a05" + "3011" + "5056b8"
                + "0102aabb" + "020400010001" + "020400010002" + "7f01ff" + "0101cc" + "020400020001"));

        assertThat(tft.operation()).isEqualTo(TftOperation.CREATE_NEW_TFT);
        assertThat(tft.filters())
                .containsExactly(new PacketFilter(
                        1,
                        3,
                        10,
                        List.of(
                                new PacketFilter.Component(0x30, Octets.of(17)),
                                new PacketFilter.Component(0x50, Octets.fromHex("56b8")))));
        assertThat(tft.tokens())
                .containsExactly(
                        new TokenParameter(Octets.fromHex("aabb"), List.of(new FlowId(1, 1), new FlowId(1, 2))),
                        new TokenParameter(Octets.fromHex("cc"), List.of(new FlowId(2, 1))));
    }

    @ParameterizedTest
    @CsvSource({
        "'', 216", // empty
        "e0, 216", // reserved operation
        "20, 216", // create with no filter and no token
        "c1, 216", // no operation, but a filter
        "223101023011, 216", // fewer filters than counted
        "2131010230110000, 216", // more octets than counted
        "d00105aa, 216", // token cut short
        "d00101aa02020001, 216", // flow id cut short
        "d00101aa0101bb020400010001, 215", // two tokens in a row
        "d0020400010001, 215", // flow id without a token
        "213101029911, 218", // unknown component
        "2131010430113006, 218", // repeated component
        "2131010250ff, 218", // component cut short
        "2231010230113102023006, 218" // one id twice
    })
    void namesTheCauseOfEachFault(String hex, int cause) {
        assertThatExceptionOfType(GtpException.class)
                .isThrownBy(() -> TrafficFlowTemplate.decode(Octets.fromHex(hex)))
                .satisfies(fault -> assertThat(fault.gtpCause().value()).isEqualTo(cause));
    }

    @Property(seed = "7")
    void everyTemplateIsReadBack(@ForAll("templates") TrafficFlowTemplate tft) {
        assertThat(TrafficFlowTemplate.decode(tft.encode())).isEqualTo(tft);
    }

    @Property(seed = "8", tries = 5000)
    void aDamagedTemplateIsReadOrGetsATftCause(
            @ForAll("templates") TrafficFlowTemplate tft, @ForAll @IntRange(max = 999) int place, @ForAll byte value) {
        byte[] damaged = tft.encode().toByteArray();
        damaged[place % damaged.length] = value;

        Throwable fault = catchThrowable(() -> TrafficFlowTemplate.decode(Octets.copyOf(damaged)));

        assertThat(fault == null
                        || (fault instanceof GtpException e
                                && Set.of(215, 216, 218).contains(e.gtpCause().value())))
                .as("%s", fault)
                .isTrue();
    }

    @Test
    void operationsChangeTheFiltersThatAContextHas() {
        List<PacketFilter> existing = List.of(filter(1, 1), filter(2, 2));

        assertThat(tft(TftOperation.ADD_PACKET_FILTERS, filter(2, 9), filter(3, 3))
                        .applyTo(existing))
                .containsExactly(filter(1, 1), filter(2, 9), filter(3, 3));
        assertThat(tft(TftOperation.CREATE_NEW_TFT, filter(3, 3)).applyTo(existing))
                .containsExactly(filter(3, 3));
        assertThat(TrafficFlowTemplate.decode(Octets.fromHex("a101")).applyTo(existing))
                .containsExactly(filter(2, 2));
        assertThat(tft(TftOperation.DELETE_EXISTING_TFT).applyTo(existing)).isEmpty();
    }

    @Provide
    Arbitrary<TrafficFlowTemplate> templates() {
        Arbitrary<Integer> numbers = Arbitraries.integers().between(0, 0xFFFF);
        Arbitrary<List<PacketFilter>> filters = Combinators.combine(
                        Arbitraries.integers().between(0, 15),
                        Arbitraries.integers().between(0, 255))
                .as(TrafficFlowTemplateTest::filter)
                .list()
                .uniqueElements(PacketFilter::id)
                .ofMinSize(1)
                .ofMaxSize(6);
        Arbitrary<List<TokenParameter>> tokens = Combinators.combine(
                        Arbitraries.bytes().array(byte[].class).ofMaxSize(80).map(Octets::copyOf),
                        Combinators.combine(numbers, numbers)
                                .as(FlowId::new)
                                .list()
                                .uniqueElements()
                                .ofMinSize(1)
                                .ofMaxSize(4))
                .as(TokenParameter::new)
                .list()
                .ofMaxSize(3);
        return Combinators.combine(
                        Arbitraries.of(
                                TftOperation.CREATE_NEW_TFT,
                                TftOperation.ADD_PACKET_FILTERS,
                                TftOperation.NO_TFT_OPERATION),
                        filters,
                        tokens)
                .as((operation, list, parameters) -> new TrafficFlowTemplate(
                        operation, operation.listsFilters() ? list : List.of(), List.of(), parameters));
    }

    private static TrafficFlowTemplate tft(TftOperation operation, PacketFilter... filters) {
        return new TrafficFlowTemplate(operation, List.of(filters), List.of(), List.of());
    }

    private static PacketFilter filter(int id, int precedence) {
        return new PacketFilter(
                id, id % 4, precedence, List.of(new PacketFilter.Component(0x40, Octets.of(id, precedence))));
    }
}
