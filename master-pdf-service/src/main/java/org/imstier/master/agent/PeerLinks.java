package org.imstier.master.agent;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.service.link.Failover;

/** What the agent needs of its {@code DiameterNode}: the links to its neighbours. */
public record PeerLinks(
        Predicate<DiameterIdentity> isOpen,
        Function<DiameterIdentity, Optional<String>> productName,
        Failover.Sender sender) {}
