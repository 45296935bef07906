package org.imstier.policy.operator;

import com.google.common.cache.CacheBuilder;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;

/**
 * What applies to everyone, and the profiles that amend it. Every profile that selects a UE applies, in their order.
 */
public final class OperatorPolicy {
    private static final int MAX_COMBINATIONS = 10_000;

    private final Profile common;
    private final List<Amendment> amendments;
    private final NumberIndex byImsi = new NumberIndex();
    private final NumberIndex byMsisdn = new NumberIndex();
    private final int[] forAnyNumber;

    /** The combined profiles, cached by the positions of the profiles that apply. */
    private final Map<List<Integer>, Profile> combined = CacheBuilder.newBuilder()
            .maximumSize(MAX_COMBINATIONS)
            .<List<Integer>, Profile>build()
            .asMap();

    /** One profile of the file: whom it is for, and what it changes. */
    public record Amendment(Selector selector, UnaryOperator<Profile> change) {}

    public OperatorPolicy(Profile common, List<Amendment> amendments) {
        this.common = common;
        this.amendments = List.copyOf(amendments);
        this.forAnyNumber = IntStream.range(0, amendments.size())
                .filter(position -> !selectorAt(position).hasNumbers())
                .toArray();
        IntStream.range(0, amendments.size()).forEach(position -> {
            selectorAt(position).imsis().forEach(range -> byImsi.add(range, position));
            selectorAt(position).msisdns().forEach(range -> byMsisdn.add(range, position));
        });
    }

    public Profile profileOf(Subject subject) {
        if (amendments.isEmpty()) {
            return common;
        }
        Imsi imsi = subject.imsi();
        Msisdn msisdn = subject.msisdn();
        IntStream byNumber = IntStream.concat(
                imsi == null ? IntStream.empty() : byImsi.profilesOf(imsi.digits()),
                msisdn == null ? IntStream.empty() : byMsisdn.profilesOf(msisdn.digits()));
        List<Integer> applicable = IntStream.concat(IntStream.of(forAnyNumber), byNumber)
                .filter(position -> selectorAt(position).includes(subject.apn()))
                .sorted()
                .distinct()
                .boxed()
                .toList();
        return combined.computeIfAbsent(applicable, this::combine);
    }

    public int profileCount() {
        return amendments.size();
    }

    private Selector selectorAt(int position) {
        return amendments.get(position).selector();
    }

    private Profile combine(List<Integer> applicable) {
        Profile profile = common;
        for (int position : applicable) {
            profile = amendments.get(position).change().apply(profile);
        }
        return profile;
    }
}
