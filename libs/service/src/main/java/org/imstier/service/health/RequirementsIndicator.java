package org.imstier.service.health;

import java.util.List;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.ReactiveHealthIndicator;
import org.springframework.stereotype.Component;
import reactor.core.publisher.Mono;

/** Makes a service unready while a requirement is unmet, and says which. */
@Component("requirements") // The readiness group of tier-defaults.yml lists this name.
public record RequirementsIndicator(List<Requirement> requirements) implements ReactiveHealthIndicator {

    public List<String> unmet() {
        return requirements.stream()
                .filter(requirement -> !requirement.isMet().getAsBoolean())
                .map(Requirement::name)
                .toList();
    }

    @Override
    public Mono<Health> health() {
        List<String> unmet = unmet();
        return Mono.just(
                unmet.isEmpty()
                        ? Health.up().build()
                        : Health.outOfService().withDetail("waitingFor", unmet).build());
    }
}
