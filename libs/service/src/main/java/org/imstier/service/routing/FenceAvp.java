package org.imstier.service.routing;

import org.imstier.common.id.AddressScope;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.store.pin.Fence;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.SubscriberId;
import org.jspecify.annotations.Nullable;

/**
 * Pin-Fence, by which a master tells a PDF whose a request is, so that the PDF need not look that up. A PDF of an
 * earlier release ignores it.
 */
public final class FenceAvp {
    private static final AvpType PIN_FENCE = AvpType.ours("Pin-Fence", 12);
    private static final AvpType SUBSCRIBER_ID = AvpType.ours("Subscriber-Id", 13);
    private static final AvpType PIN_ACTION = AvpType.ours("Pin-Action", 14);
    private static final AvpType BOUND_SESSION = AvpType.ours("Bound-Session", 15);

    // The values of Pin-Action.
    private static final int KEEP = 0;
    private static final int CLAIM = 1;
    private static final int RELEASE = 2;

    /** What the answer to a termination has if the PDF has released the pin. */
    private static final Avps RELEASED = Avps.of(PIN_ACTION.of(RELEASE));

    private FenceAvp() {}

    public static @Nullable Fence read(DiameterMessage request) {
        Avps fence = request.avps().optional(PIN_FENCE, Avp::group);
        if (fence == null) {
            return null;
        }
        SubscriberId subscriber = new SubscriberId(fence.required(SUBSCRIBER_ID, Avp::text));
        Holder session = SessionRouter.holderOf(request);
        return switch (fence.required(PIN_ACTION, action -> action.upTo(RELEASE))) {
            case KEEP -> new Fence.Held(subscriber, session);
            case CLAIM ->
                new BindingKey(AaRequest.ueOf(request), AddressScope.ANY)
                        .claiming(subscriber, session, fence.optional(BOUND_SESSION, id -> new SessionId(id.text())));
            default -> new Fence.Releasing(subscriber, session);
        };
    }

    /** What a PDF adds to the answer to a request that has succeeded under this fence. */
    public static Avps confirming(@Nullable Fence fence) {
        return fence instanceof Fence.Releasing ? RELEASED : Avps.NONE;
    }

    /** Sets the fence, in the place of any that the request came with. */
    static DiameterMessage set(DiameterMessage request, @Nullable Fence fence) {
        return new DiameterMessage(
                request.header(), request.avps().without(PIN_FENCE).with(fence, FenceAvp::of));
    }

    static boolean hasReleased(DiameterMessage answer) {
        return answer.avps().has(PIN_ACTION);
    }

    static DiameterMessage removeFrom(DiameterMessage answer) {
        return new DiameterMessage(answer.header(), answer.avps().without(PIN_ACTION));
    }

    private static Avp of(Fence fence) {
        Avp subscriber = SUBSCRIBER_ID.of(fence.subscriber().value());
        return PIN_FENCE.of(
                fence instanceof Fence.Claiming claiming
                        ? Avps.of(subscriber, PIN_ACTION.of(CLAIM))
                                .with(claiming.claim().beside(), gateway -> BOUND_SESSION.of(gateway.id()))
                        : Avps.of(subscriber, PIN_ACTION.of(fence instanceof Fence.Releasing ? RELEASE : KEEP)));
    }
}
