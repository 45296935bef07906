package org.imstier.system.open5gs;

import java.util.List;
import java.util.stream.Stream;

/**
 * A dedicated bearer as the radio has it. Rates are those of the downlink, in kbit/s.
 *
 * @param filters each is "down" or "up" and the rest of a Flow-Description, such as "up 17 from 192.0.2.1 5000 to any"
 */
record RadioBearer(int qci, int priority, long maximumKbps, long guaranteedKbps, List<String> filters) {
    RadioBearer updatedBy(RadioBearer update) {
        return new RadioBearer(
                update.qci,
                update.priority,
                update.maximumKbps,
                update.guaranteedKbps,
                Stream.concat(filters.stream(), update.filters.stream()).toList());
    }
}
