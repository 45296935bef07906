package org.imstier.service.routing;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.imstier.common.data.Latest;
import org.imstier.common.id.AddressScope;
import org.imstier.common.id.Apn;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.IpDomain;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * How addresses that overlap are told apart when a request does not say.
 *
 * @param ipDomains the gateways and AFs of each IP domain
 * @param preferredApn the one that an AF means, if its address is in use on several
 */
@ConfigurationProperties(prefix = "tier.binding", ignoreUnknownFields = false)
public record BindingSettings(
        @DefaultValue Map<String, Set<DiameterIdentity>> ipDomains,
        @DefaultValue("ims") Apn preferredApn) {
    public BindingSettings {
        Set<DiameterIdentity> seen = new HashSet<>();
        ipDomains.values().stream()
                .flatMap(Set::stream)
                .forEach(node -> checkArgument(seen.add(node), "tier.binding.ip-domains has %s twice", node));
    }

    /** The scope that a request gives, with the configured IP domain of its sender if it names none. */
    AddressScope complete(AddressScope given, @Nullable DiameterIdentity sender) {
        if (ipDomains.isEmpty()) {
            return given;
        }
        IpDomain configured = ipDomains.entrySet().stream()
                .filter(domain -> sender != null && domain.getValue().contains(sender))
                .map(domain -> new IpDomain(domain.getKey()))
                .findFirst()
                .orElse(null);
        return new AddressScope(given.apn(), Latest.of(configured, given.domain()));
    }
}
