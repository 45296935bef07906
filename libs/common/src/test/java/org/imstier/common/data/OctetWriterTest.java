package org.imstier.common.data;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class OctetWriterTest {
    @Test
    void whatWasTakenStaysAsItIsWhenMoreIsWritten() {
        OctetWriter out = new OctetWriter(3).u24(0x010203);
        Octets taken = out.toOctets();

        assertThat(out.u8(4).zeros(1).toOctets()).hasToString("0102030400");
        assertThat(taken).hasToString("010203");
    }
}
