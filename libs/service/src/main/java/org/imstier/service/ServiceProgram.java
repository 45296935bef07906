package org.imstier.service;

import java.util.List;
import java.util.Map;
import org.springframework.boot.SpringApplication;

/**
 * A service that can be started. It reads its settings from {@code application.yml}, and from a file of its own name
 * that is put over that. Its jar has such a file with its defaults.
 *
 * @param name such as {@code pdf-service}
 * @param main a {@link TierService}
 */
public record ServiceProgram(String name, Class<?> main) {
    /** Runs it in a process of its own. */
    public void run(String... arguments) {
        SpringApplication application = application();
        application.addPrimarySources(List.of(ProcessConfiguration.class));
        application.run(arguments);
    }

    SpringApplication application() {
        SpringApplication application = new SpringApplication(main);
        application.setMainApplicationClass(main);
        application.setDefaultProperties(Map.of("spring.config.name", "application," + name));
        return application;
    }
}
