package org.imstier.diameter.node;

import com.google.common.base.Splitter;
import java.util.List;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the allow-list, written {@code NAME} or {@code NAME@ADDRESSES}.
 *
 * @param name an Origin-Host; {@code *.DOMAIN} for any under a domain; or {@code *}
 * @param addresses where it may connect from; null for anywhere
 */
public record AllowedPeer(String name, @Nullable IpPrefix addresses) {
    public static final AllowedPeer ANY = new AllowedPeer("*", null);

    public static AllowedPeer of(String text) {
        List<String> parts = Splitter.on('@').limit(2).trimResults().splitToList(text);
        String name = parts.get(0);
        String checked = name.equals("*")
                ? name
                : name.startsWith("*.")
                        ? "*." + new DiameterIdentity(name.substring(2))
                        : new DiameterIdentity(name).name();
        return new AllowedPeer(checked, parts.size() == 1 ? null : IpPrefix.of(parts.get(1)));
    }

    boolean includes(DiameterIdentity peer, IpAddress from) {
        boolean named = name.startsWith("*")
                ? peer.name().endsWith(name.substring(1))
                : peer.name().equals(name);
        return named && (addresses == null || addresses.contains(from));
    }
}
