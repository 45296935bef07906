package org.imstier.store.redis;

import static com.google.common.collect.Lists.transform;

import java.util.List;
import org.imstier.common.data.Octets;

/**
 * What a sequence of operations has returned. It ends at the first that returns anything.
 *
 * @param position that operation's index; the length of the sequence if all have run and returned nothing
 */
public record Reply(int position, List<Octets> values) {
    public List<String> strings() {
        return List.copyOf(transform(values, Octets::toUtf8));
    }
}
