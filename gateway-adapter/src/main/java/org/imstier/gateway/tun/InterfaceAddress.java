package org.imstier.gateway.tun;

import static com.google.common.base.Preconditions.checkArgument;

import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;

/** An address with the length of its network, such as {@code 10.45.0.1/16}. */
public record InterfaceAddress(IpAddress address, int length) {
    public static InterfaceAddress of(String text) {
        checkArgument(text.contains("/"), "'%s' has no prefix length", text);
        return new InterfaceAddress(
                IpAddress.of(text.substring(0, text.indexOf('/'))),
                IpPrefix.of(text).length());
    }
}
