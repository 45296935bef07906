package org.imstier.lab.aka;

import static org.assertj.core.api.Assertions.assertThat;

import org.imstier.common.data.Octets;
import org.junit.jupiter.api.Test;

class MilenageTest {
    @Test
    void testSet1OfTs35208() {
        Milenage milenage = new Milenage(
                Octets.fromHex("465b5ce8b199b49faa5f0a2ee238a6bc"), Octets.fromHex("cdc202d5123e20f62b6d676ac72cb318"));
        Octets rand = Octets.fromHex("23553cbe9637a89d218ae64dae47bf35");

        assertThat(milenage.mac(rand, Octets.fromHex("ff9bb4d0b607"), Octets.fromHex("b9b9"))
                        .toHex())
                .isEqualTo("4a9ffac354dfafb3");
        assertThat(milenage.res(rand).toHex()).isEqualTo("a54211d5e3ba50bf");
        assertThat(milenage.keys(rand).ck().toHex()).isEqualTo("b40ba9a3c58b2a05bbf0d987b21bf8cb");
        assertThat(milenage.keys(rand).ik().toHex()).isEqualTo("f769bcd751044604127672711c6d3441");
        assertThat(milenage.concealed(Octets.fromHex("00".repeat(6)), rand).toHex())
                .isEqualTo("aa689c648370");
    }
}
