package org.imstier.pcscf.pdf;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.service.settings.Settings;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** The PDF of every UE whose address or identity is in one of these ranges. */
public record StaticRule(
        DiameterIdentity pdf,
        @DefaultValue List<AddressRange> addresses,
        @DefaultValue List<UriRange> uris) {
    public StaticRule {
        Settings.require(pdf, "the pdf of a static rule");
        checkArgument(
                !addresses.isEmpty() || !uris.isEmpty(), "the static rule for %s has neither addresses nor uris", pdf);
    }

    boolean appliesTo(RegisteredUe ue) {
        return addresses.stream().anyMatch(range -> range.contains(ue.address()))
                || uris.stream().anyMatch(range -> ue.identities().stream().anyMatch(range::contains));
    }
}
