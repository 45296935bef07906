package org.imstier.service;

import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * A process in which several services run. Each has a Spring context of its own, with its own settings, HTTP port and
 * metrics. They share the beans of {@link ProcessConfiguration}.
 */
public final class SharedProcess implements AutoCloseable {
    private final ConfigurableApplicationContext process;

    /** A parent context would also pass on its settings, its events and its TLS bundles. */
    private final DefaultListableBeanFactory shared = new DefaultListableBeanFactory();

    /** Returns once Redis is there. */
    public SharedProcess(String name, List<String> arguments) {
        SpringApplication application = new SpringApplication(ProcessConfiguration.class);
        application.setWebApplicationType(WebApplicationType.NONE);
        application.setDefaultProperties(
                Map.of("spring.application.name", name, "spring.config.name", "tier-defaults,application"));
        process = run(application, arguments);
        Maps.filterValues(process.getBeansOfType(Object.class), ProcessConfiguration::isShared)
                .forEach(shared::registerSingleton);
    }

    /** Starts a service, which the caller must close before the process. Several may start at once. */
    public ConfigurableApplicationContext start(ServiceProgram service, List<String> arguments) {
        SpringApplication application = service.application();
        application.addInitializers(context -> context.getBeanFactory().setParentBeanFactory(shared));
        // Logging is the process's, and has been set up. These would do that again, while other services write.
        application.setListeners(application.getListeners().stream()
                .filter(listener -> !isOfLogging(listener))
                .toList());
        return run(application, arguments);
    }

    @Override
    public void close() {
        process.close();
    }

    private static ConfigurableApplicationContext run(SpringApplication application, List<String> arguments) {
        application.setRegisterShutdownHook(false);
        return application.run(arguments.toArray(String[]::new));
    }

    /** By name, since one of them is Spring Cloud's, which only the master depends on. */
    private static boolean isOfLogging(ApplicationListener<?> listener) {
        return listener.getClass().getSimpleName().startsWith("Logging");
    }
}
