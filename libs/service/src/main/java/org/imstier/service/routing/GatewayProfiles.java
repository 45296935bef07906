package org.imstier.service.routing;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.monitor.Monitor;
import org.imstier.diameter.base.Application;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.GatewayProfileAvp;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.Neighbour;
import org.imstier.diameter.node.RequestHandler;
import org.imstier.policy.gateway.GatewayProfile;

/**
 * Chooses each gateway's profile, shows it in the status, and names it in the gateway's CCR-Initial for the PDF.
 *
 * @param configured the operator's choices, which count whatever a gateway's CER says
 */
public record GatewayProfiles(
        RequestHandler next, DiameterNode node, Map<DiameterIdentity, GatewayProfile> configured, Monitor monitor)
        implements RequestHandler {

    @Override
    public void onOpen(Neighbour neighbour) {
        if (configured.containsKey(neighbour.identity())
                || (neighbour.advertises(Application.GX) && !neighbour.isOfTheTier())) {
            monitor.profile(
                    neighbour.identity().name(),
                    profileOf(neighbour.identity(), neighbour.product()).label());
        }
        next.onOpen(neighbour);
    }

    @Override
    public CompletableFuture<DiameterMessage> handle(DiameterMessage request, DiameterIdentity peer) {
        if (!opensGatewaySession(request)) {
            return next.handle(request, peer);
        }
        DiameterIdentity gateway = request.origin().host();
        // A relay's Product-Name says nothing of the gateways behind it.
        String product = gateway.equals(peer) ? node.productOf(peer).orElse("") : "";
        return next.handle(GatewayProfileAvp.set(request, profileOf(gateway, product)), peer);
    }

    private GatewayProfile profileOf(DiameterIdentity gateway, String product) {
        return configured.getOrDefault(gateway, GatewayProfile.ofProduct(product));
    }

    /** A request whose type cannot be read goes on, to be refused where refusals are traced. */
    private static boolean opensGatewaySession(DiameterMessage request) {
        try {
            return request.command() == Command.GX_CREDIT_CONTROL
                    && CreditControlRequest.typeOf(request) == CreditControlRequest.Type.INITIAL;
        } catch (DiameterException unreadable) {
            return false;
        }
    }
}
