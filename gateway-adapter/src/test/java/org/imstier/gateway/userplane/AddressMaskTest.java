package org.imstier.gateway.userplane;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AddressMaskTest {
    @ParameterizedTest
    @ValueSource(ints = {4, 16})
    void exactlyTheBitsOfThePrefixCount(int octets) {
        IpAddress address = new IpAddress(Octets.random(octets, new Random(octets)));
        for (int length = 0; length <= address.bitLength(); length++) {
            AddressMask mask = AddressMask.of(new IpPrefix(address, length));
            for (int bit = 0; bit < address.bitLength(); bit++) {
                byte[] other = address.octets().toByteArray();
                other[bit / 8] ^= (byte) (0x80 >> bit % 8);
                assertThat(mask.contains(new IpAddress(Octets.owning(other))))
                        .as("/%d, bit %d", length, bit)
                        .isEqualTo(bit >= length);
            }
        }
    }

    @Test
    void onlyTheWildcardSpansBothFamilies() {
        assertThat(AddressMask.of(IpPrefix.of("0.0.0.0/0")).contains(IpAddress.of("::1")))
                .isFalse();
        assertThat(AddressMask.of(IpPrefix.of("::/0")).contains(IpAddress.of("10.0.0.1")))
                .isFalse();
        assertThat(AddressMask.of(null).contains(IpAddress.of("::1"))).isTrue();
        assertThat(AddressMask.of(null).contains(IpAddress.of("10.0.0.1"))).isTrue();
    }
}
