package org.imstier.gateway.control;

import java.time.Duration;
import java.util.List;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.policy.GroupDecisions;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.springframework.context.annotation.Import;

/** The package's one public type: importing it wires the procedures, and {@link #start} sets them going. */
@Import({
    SgsnRequests.class,
    Activation.class,
    PrimaryActivation.class,
    SecondaryActivation.class,
    NetworkActivation.class,
    PostActivation.class,
    MemberAdmission.class,
    Modification.class,
    Deactivation.class,
    DecisionEnforcer.class,
    SgsnNotifier.class,
    PathSupervision.class,
    LeaseRenewal.class,
    CleanupRetrier.class
})
public record ControlPlane(
        ControlEndpoint endpoint,
        PdnConnections connections,
        GroupDecisions groups,
        SgsnRequests requests,
        NetworkActivation networkActivation,
        MemberAdmission members,
        SgsnNotifier notifier,
        PathSupervision supervision,
        LeaseRenewal leases) {
    /** Opens the GTP-C socket, and resumes what was under way when the gateway last stopped. */
    public void start(Duration echoInterval, Duration pathTimeout) {
        List<PdnConnection> recovered = List.copyOf(connections.all());
        groups.start(members::onGroupDecision);
        endpoint.open(requests, supervision.recover());
        supervision.start(echoInterval, pathTimeout);
        notifier.resume();
        recovered.forEach(networkActivation::resume);
        recovered.forEach(leases::watch);
    }

    public void onErrorIndication(TunnelEnd unknown) {
        supervision.onErrorIndication(unknown);
    }
}
