package org.imstier.gtp.tft;

import static com.google.common.base.Preconditions.checkState;

import java.util.ArrayList;
import java.util.List;
import org.imstier.common.data.Lists;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;

/**
 * A TFT as it is signalled: an operation and its arguments.
 *
 * @param deletedFilters the ids that {@link TftOperation#DELETE_PACKET_FILTERS} lists
 */
public record TrafficFlowTemplate(
        TftOperation operation, List<PacketFilter> filters, List<Integer> deletedFilters, List<TokenParameter> tokens) {
    private static final int PARAMETERS_INCLUDED = 0x10;

    public TrafficFlowTemplate {
        filters = List.copyOf(filters);
        deletedFilters = List.copyOf(deletedFilters);
        tokens = List.copyOf(tokens);
    }

    /** @throws GtpException with the cause that TS 24.008 6.1.3.3.3 gives the fault */
    public static TrafficFlowTemplate decode(Octets value) {
        OctetReader in = new OctetReader(value, () -> syntaxError("it ends before its filters or parameters do"));
        int first = in.u8();
        TftOperation operation = TftOperation.of(first >> 5);
        if (operation == TftOperation.IGNORE) {
            return new TrafficFlowTemplate(operation, List.of(), List.of(), List.of());
        }
        int count = first & 0x0F;
        boolean takesList = operation.listsFilters() || operation == TftOperation.DELETE_PACKET_FILTERS;
        if (count > 0 && !takesList) {
            throw syntaxError(operation + " takes no filters");
        }
        List<PacketFilter> filters = new ArrayList<>();
        List<Integer> deleted = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            if (operation.listsFilters()) {
                filters.add(PacketFilter.read(in));
            } else {
                deleted.add(in.u8() & 0x0F);
            }
        }
        List<TokenParameter> tokens = (first & PARAMETERS_INCLUDED) != 0 ? TokenParameter.readAll(in) : List.of();
        if (in.hasRemaining()) {
            throw syntaxError("it is longer than its " + count + " filters");
        }
        // More lenient than the specification: with a token, the decision brings the filters.
        if (count == 0 && takesList && tokens.isEmpty()) {
            throw syntaxError(operation + " needs a filter");
        }
        if (filters.stream().map(PacketFilter::id).distinct().count() < filters.size()) {
            throw PacketFilter.syntaxError("an identifier is used twice");
        }
        return new TrafficFlowTemplate(operation, filters, deleted, tokens);
    }

    public Octets encode() {
        OctetWriter out = new OctetWriter();
        int count = filters.size() + deletedFilters.size();
        checkState(count <= 0x0F, "a TFT holds at most 15 filters");
        out.u8((operation.code() << 5) | (tokens.isEmpty() ? 0 : PARAMETERS_INCLUDED) | count);
        filters.forEach(filter -> filter.write(out));
        deletedFilters.forEach(out::u8);
        tokens.forEach(token -> token.write(out));
        return out.toOctets();
    }

    /** The filters that a context has after this operation. */
    public List<PacketFilter> applyTo(List<PacketFilter> existing) {
        return switch (operation) {
            case IGNORE, NO_TFT_OPERATION -> existing;
            case CREATE_NEW_TFT -> filters;
            case DELETE_EXISTING_TFT -> List.of();
            case DELETE_PACKET_FILTERS ->
                existing.stream()
                        .filter(filter -> !deletedFilters.contains(filter.id()))
                        .toList();
            case ADD_PACKET_FILTERS, REPLACE_PACKET_FILTERS -> {
                List<PacketFilter> merged = existing;
                for (PacketFilter filter : filters) {
                    merged = Lists.put(merged, filter, PacketFilter::id);
                }
                yield merged;
            }
        };
    }

    private static GtpException syntaxError(String fault) {
        return new GtpException(Cause.SYNTACTIC_ERROR_IN_TFT_OPERATION, "the TFT is malformed: " + fault);
    }
}
