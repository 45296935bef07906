package org.imstier.system.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeMount;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import java.io.IOException;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Does what a kubelet and the cluster's DNS would, for the first pod of each workload. Each is its own node. */
public final class ChartPods {
    private static final String DOMAIN = ".ims.svc.cluster.local";

    private final Chart chart;
    private final Map<String, PodTemplateSpec> pods;

    public ChartPods(Chart chart, Containers containers) throws IOException, InterruptedException {
        this.chart = chart;
        this.pods = chart.pods();
        for (Service service : chart.all(Service.class)) {
            String component = service.getSpec().getSelector().get("app.kubernetes.io/component");
            containers.resolve(service.getMetadata().getName() + DOMAIN, addressOf(component));
        }
        for (StatefulSet set : chart.all(StatefulSet.class)) {
            String name = set.getMetadata().getName();
            containers.resolve(name + "-0." + set.getSpec().getServiceName() + DOMAIN, addressOf(name));
        }
        for (String name : pods.keySet()) {
            start(name, containers);
        }
    }

    public String addressOf(String component) {
        return "127.60.0." + (1 + Iterables.indexOf(pods.keySet(), name -> name.endsWith(component)));
    }

    public String secret(String key) {
        return new String(
                Base64.getDecoder()
                        .decode(chart.all(Secret.class).get(0).getData().get(key)),
                UTF_8);
    }

    private void start(String name, Containers containers) throws IOException, InterruptedException {
        Container container = pods.get(name).getSpec().getContainers().get(0);
        Map<String, String> environment = container.getEnv().stream()
                .collect(Collectors.toMap(EnvVar::getName, variable -> valueOf(variable, name)));
        if (container.getName().equals("redis")) {
            containers.startRedis(container.getCommand(), addressOf(name), environment);
            return;
        }
        Map<String, Volume> volumes = Maps.uniqueIndex(pods.get(name).getSpec().getVolumes(), Volume::getName);
        Map<String, String> files = new HashMap<>();
        for (VolumeMount mount : container.getVolumeMounts()) {
            Optional.ofNullable(volumes.get(mount.getName()).getConfigMap())
                    .ifPresent(source -> chart.files(source.getName())
                            .forEach((file, text) -> files.put(mount.getMountPath() + "/" + file, text)));
        }
        containers.start(new Containers.Spec(name, addressOf(name), container.getArgs(), environment, files));
    }

    private String valueOf(EnvVar variable, String workload) {
        if (variable.getValueFrom() == null) {
            return variable.getValue();
        }
        if (variable.getValueFrom().getSecretKeyRef() != null) {
            assertThat(variable.getValueFrom().getSecretKeyRef().getName())
                    .isEqualTo(chart.all(Secret.class).get(0).getMetadata().getName());
            return secret(variable.getValueFrom().getSecretKeyRef().getKey());
        }
        return Map.of(
                        "metadata.name",
                        workload + "-0",
                        "status.podIP",
                        addressOf(workload),
                        "status.hostIP",
                        addressOf(workload))
                .get(variable.getValueFrom().getFieldRef().getFieldPath());
    }
}
