package org.imstier.store.pin;

import static com.google.common.collect.Lists.transform;

import com.google.common.collect.ImmutableSet;
import java.util.List;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpPrefix;

/** How each name of a subscriber is written in Redis. */
public final class AliasKeys {
    private AliasKeys() {}

    public static String of(SubscriberAlias alias) {
        if (alias instanceof Imsi) {
            return "imsi:" + alias;
        }
        if (alias instanceof UeAddress) {
            return "ip:" + alias;
        }
        return (alias instanceof Msisdn ? "msisdn:" : "uri:") + alias;
    }

    /** The key of each alias, once. */
    static List<String> of(List<? extends SubscriberAlias> aliases) {
        return ImmutableSet.copyOf(transform(aliases, AliasKeys::of)).asList();
    }

    static SubscriberAlias parse(String key) {
        int colon = key.indexOf(':');
        String value = key.substring(colon + 1);
        return switch (key.substring(0, colon)) {
            case "imsi" -> new Imsi(value);
            case "ip" -> new UeAddress(IpPrefix.of(value));
            case "msisdn" -> new Msisdn(value);
            default -> new PublicIdentity(value);
        };
    }
}
