package org.imstier.diameter.gx;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.Nsapi;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.common.Enumerated;
import org.imstier.diameter.common.FlowAvps;
import org.imstier.policy.binding.BindingInformation;
import org.imstier.policy.binding.BindingMode;
import org.imstier.policy.binding.Flows;
import org.imstier.policy.binding.TftFilter;
import org.jspecify.annotations.Nullable;

/**
 * What a Credit-Control-Request reports about one PDP context, and the calls that the UE wants on it.
 *
 * @param nsapi null from a gateway that does not tell
 * @param tft the filters that the UE has given the context; empty if they have not changed
 */
public record BearerEvent(
        Operation operation,
        BearerId bearer,
        @Nullable Nsapi nsapi,
        BindingMode mode,
        List<BindingInformation> bindings,
        List<TftFilter> tft) {
    private static final Enumerated<Operation> OPERATION = new Enumerated<>(
            GxAvps.BEARER_OPERATION, List.of(Operation.TERMINATION, Operation.ESTABLISHMENT, Operation.MODIFICATION));
    private static final Enumerated<BindingMode> MODE =
            new Enumerated<>(GxAvps.BINDING_MODE, List.of(BindingMode.ADD, BindingMode.REPLACE));

    /** Bearer-Operation (TS 29.212 5.3.21). */
    public enum Operation {
        TERMINATION,
        ESTABLISHMENT,
        MODIFICATION
    }

    public BearerEvent {
        bindings = List.copyOf(bindings);
        tft = List.copyOf(tft);
    }

    public BearerEvent(
            Operation operation,
            BearerId bearer,
            @Nullable Nsapi nsapi,
            BindingMode mode,
            List<BindingInformation> bindings) {
        this(operation, bearer, nsapi, mode, bindings, List.of());
    }

    public static BearerEvent establishment(BearerId bearer, Nsapi nsapi, List<BindingInformation> bindings) {
        return new BearerEvent(Operation.ESTABLISHMENT, bearer, nsapi, BindingMode.REPLACE, bindings);
    }

    public static BearerEvent termination(BearerId bearer, @Nullable Nsapi nsapi) {
        return new BearerEvent(Operation.TERMINATION, bearer, nsapi, BindingMode.ADD, List.of());
    }

    /** The end of a context that the UE never got. Its calls have lost nothing, and may yet get another. */
    public static BearerEvent withdrawal(BearerId bearer, Nsapi nsapi) {
        return new BearerEvent(Operation.TERMINATION, bearer, nsapi, BindingMode.REPLACE, List.of());
    }

    /** Asks for a context's decision to be pushed, because the answer that had it may have been lost. */
    public static BearerEvent reminder(BearerId bearer, Nsapi nsapi) {
        return new BearerEvent(Operation.MODIFICATION, bearer, nsapi, BindingMode.REPLACE, List.of());
    }

    public boolean isReminder() {
        return operation == Operation.MODIFICATION && mode == BindingMode.REPLACE && bindings.isEmpty();
    }

    public boolean isWithdrawal() {
        return operation == Operation.TERMINATION && mode == BindingMode.REPLACE;
    }

    static @Nullable BearerEvent read(Avps avps) {
        Operation operation = OPERATION.optional(avps);
        // An EPS gateway may give the operation, although it has no bearer to name.
        if (operation == null || !(avps.has(GxAvps.BEARER_IDENTIFIER) || avps.has(GxAvps.BINDING_INFORMATION))) {
            return null;
        }
        return new BearerEvent(
                operation,
                BearerId.read(avps),
                avps.optional(GxAvps.NSAPI, avp -> new Nsapi(Integer.parseInt(avp.text(), 16))),
                requireNonNullElse(MODE.optional(avps), BindingMode.ADD),
                avps.each(GxAvps.BINDING_INFORMATION, avp -> readBinding(avp.group())),
                TftFilters.read(avps));
    }

    Avps toAvps() {
        return Avps.of(bearer.toAvp(), OPERATION.of(operation))
                .with(nsapi, value -> GxAvps.NSAPI.of(Integer.toHexString(value.value())))
                .withEach(bindings, BearerEvent::write)
                .with(bindings.isEmpty() && !isWithdrawal() && !isReminder() ? null : mode, MODE::of);
    }

    private static BindingInformation readBinding(Avps avps) {
        return new BindingInformation(
                avps.required(FlowAvps.AUTHORIZATION_TOKEN, Avp::data),
                avps.each(FlowAvps.FLOWS, avp -> listed(FlowAvps.readFlows(avp))).stream()
                        .flatMap(List::stream)
                        .toList());
    }

    private static List<FlowId> listed(Flows flows) {
        checkArgument(!flows.numbers().isEmpty(), "it has no Flow-Number");
        return flows.numbers().stream()
                .map(number -> new FlowId(flows.component(), number))
                .toList();
    }

    private static Avp write(BindingInformation binding) {
        return GxAvps.BINDING_INFORMATION.of(Avps.of(FlowAvps.AUTHORIZATION_TOKEN.of(binding.token()))
                .withEach(binding.flows(), flow -> FlowAvps.write(new Flows(flow.component(), List.of(flow.flow())))));
    }
}
