package org.imstier.pcscf.pdf;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import java.util.Arrays;
import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;

/** The addresses from one to another, both included. */
public record AddressRange(IpAddress first, IpAddress last) {
    public AddressRange {
        checkArgument(
                first.isV4() == last.isV4() && compare(first, last) <= 0,
                "%s-%s is not a range of addresses",
                first,
                last);
    }

    /** Reads {@code 10.45.0.0/17}, {@code 10.45.0.1-10.45.0.99} or one address. */
    public static AddressRange of(String text) {
        List<String> bounds = Splitter.on('-').trimResults().splitToList(text);
        if (bounds.size() == 2) {
            return new AddressRange(IpAddress.of(bounds.get(0)), IpAddress.of(bounds.get(1)));
        }
        IpPrefix prefix = IpPrefix.of(text.strip());
        byte[] last = prefix.address().octets().toByteArray();
        for (int bit = prefix.length(); bit < prefix.address().bitLength(); bit++) {
            last[bit / 8] |= (byte) (0x80 >> (bit % 8));
        }
        return new AddressRange(prefix.address(), new IpAddress(Octets.copyOf(last)));
    }

    boolean contains(IpAddress address) {
        return address.isV4() == first.isV4() && compare(first, address) <= 0 && compare(address, last) <= 0;
    }

    private static int compare(IpAddress one, IpAddress other) {
        return Arrays.compareUnsigned(one.octets().toByteArray(), other.octets().toByteArray());
    }
}
