package org.imstier.store.pin;

import com.google.common.base.Strings;
import com.google.common.primitives.Ints;
import java.util.List;
import org.imstier.common.id.DiameterIdentity;
import org.jspecify.annotations.Nullable;

/** A PDF that has had a lease. Its component names are those of the REST interface. */
public record PdfStatus(
        DiameterIdentity identity,
        boolean live,
        boolean drained,
        long pins,
        int weight,
        @Nullable Integer diameterPort,
        PolicyStatus policy) {
    static final int FIELDS = 8;

    static PdfStatus read(List<String> row) {
        return new PdfStatus(
                new DiameterIdentity(row.get(0)),
                Boolean.parseBoolean(row.get(1)),
                Boolean.parseBoolean(row.get(2)),
                Long.parseLong(row.get(3)),
                Integer.parseInt(row.get(4)),
                Ints.tryParse(row.get(5)),
                new PolicyStatus(Strings.emptyToNull(row.get(6)), Strings.emptyToNull(row.get(7))));
    }
}
