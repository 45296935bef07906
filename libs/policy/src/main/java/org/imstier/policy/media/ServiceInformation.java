package org.imstier.policy.media;

import static com.google.common.collect.Iterables.tryFind;
import static com.google.common.collect.Lists.transform;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.imstier.common.data.Lists;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpPrefix;

/** The media of one AF session: either all that is known of it, or one request's changes to that. */
public record ServiceInformation(List<MediaComponent> components) {
    public static final ServiceInformation NONE = new ServiceInformation(List.of());

    public ServiceInformation {
        components = List.copyOf(components);
    }

    /** The UE's address, if a flow description gives it. */
    public Optional<UeAddress> ueAddress() {
        return descriptions().stream()
                .flatMap(description -> Stream.ofNullable(description.ue().address()))
                .findFirst()
                .map(UeAddress::new);
    }

    /** The descriptions of all flows, with null for each address and port that stands for any. */
    public List<FlowDescription> descriptions() {
        List<FlowDescription> all = new ArrayList<>();
        for (MediaSubComponent flow : flows()) {
            for (FlowDescription description : flow.descriptions()) {
                all.add(description.withWildcards());
            }
        }
        return Collections.unmodifiableList(all);
    }

    /** This, with every description's ends and direction as the UE's addresses show them to be. */
    public ServiceInformation orientedBy(List<UeAddress> addresses) {
        Predicate<IpPrefix> isOfTheUe = end -> Iterables.any(addresses, address -> address.covers(end));
        return new ServiceInformation(
                transform(components, component -> component.mapDescriptions(filter -> filter.orientedBy(isOfTheUe))));
    }

    /** Whether it describes the AF's own signalling, and no media (TS 29.214 4.4.5). */
    public boolean isSignalling() {
        List<MediaSubComponent> flows = flows();
        return !flows.isEmpty() && Iterables.all(flows, flow -> flow.usage() == FlowUsage.AF_SIGNALLING);
    }

    /** What the PDF knows after an AA-Request: omitted components, flows and AVPs keep their values. */
    public ServiceInformation updatedBy(ServiceInformation update) {
        List<MediaComponent> merged = components;
        for (MediaComponent change : update.components) {
            MediaComponent component = tryFind(merged, old -> old.number() == change.number())
                    .toJavaUtil()
                    .map(old -> old.updatedBy(change))
                    .orElse(change);
            merged = Lists.put(merged, component, MediaComponent::number);
        }
        return new ServiceInformation(merged);
    }

    /**
     * What is left of early dialogs once the winner is known (TS 29.214 A.3.2). It should be described in full; a
     * component that is named without filters is taken as a change.
     */
    public ServiceInformation wonBy(ServiceInformation winner) {
        if (winner.components.isEmpty()) {
            return this;
        }
        return new ServiceInformation(winner.components.stream()
                .map(named -> component(named.number())
                        .filter(known -> named.flows().stream()
                                .allMatch(flow -> flow.descriptions().isEmpty()))
                        .map(known -> known.updatedBy(named))
                        .orElse(named))
                .toList());
    }

    /** The components that {@code other} has too. */
    public ServiceInformation namedBy(ServiceInformation other) {
        return new ServiceInformation(components.stream()
                .filter(own -> other.component(own.number()).isPresent())
                .toList());
    }

    /** The flows that carry media: those that are neither removed nor RTCP. */
    public List<FlowId> mediaFlows() {
        return components.stream()
                .flatMap(component -> component.flows().stream()
                        .filter(flow ->
                                flow.usage() != FlowUsage.RTCP && component.statusOf(flow) != FlowStatus.REMOVED)
                        .map(flow -> new FlowId(component.number(), flow.number())))
                .toList();
    }

    /**
     * This, with the components that an offer adds and the rates that it raises in one direction. Nothing is taken
     * away.
     */
    public ServiceInformation grownBy(ServiceInformation offer, Direction direction) {
        List<MediaComponent> grown = components;
        for (MediaComponent offered : offer.components) {
            if (offered.status() != FlowStatus.REMOVED) {
                MediaComponent component = component(offered.number())
                        .map(present -> present.grownBy(offered, direction))
                        .orElse(offered);
                grown = Lists.put(grown, component, MediaComponent::number);
            }
        }
        return new ServiceInformation(grown);
    }

    /** This media, restated so that no value which the server has kept from {@code previous} applies. */
    public ServiceInformation superseding(ServiceInformation previous) {
        return new ServiceInformation(components.stream()
                .map(current -> previous.component(current.number())
                        .map(current::superseding)
                        .orElse(current))
                .toList());
    }

    /** What an AF must send to turn {@code previous} into this, since leaving a flow out does not remove it. */
    public ServiceInformation withRemovalsSince(ServiceInformation previous) {
        List<MediaComponent> update = components;
        for (MediaComponent old : previous.components) {
            MediaComponent component = component(old.number())
                    .map(current -> current.withRemovalsSince(old))
                    .orElse(MediaComponent.removed(old.number()));
            update = Lists.put(update, component, MediaComponent::number);
        }
        return new ServiceInformation(update);
    }

    private Optional<MediaComponent> component(int number) {
        return tryFind(components, component -> component.number() == number).toJavaUtil();
    }

    /** The sub-components of all components. */
    public List<MediaSubComponent> flows() {
        List<MediaSubComponent> all = new ArrayList<>();
        for (MediaComponent component : components) {
            all.addAll(component.flows());
        }
        return all;
    }
}
