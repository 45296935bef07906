package org.imstier.system.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Streams;
import com.marcnuri.helm.Helm;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.KubernetesResource;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.springframework.util.FileSystemUtils;
import org.springframework.util.ReflectionUtils;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;

/** What Helm renders from one file of values, read as strictly as an API server would. */
public final class Chart {
    private final Path values;
    private final List<HasMetadata> resources;

    private Chart(Path values) {
        this.values = values;
        KubernetesSerialization serialization = new KubernetesSerialization();
        LoaderOptions strict = new LoaderOptions();
        strict.setAllowDuplicateKeys(false);
        Yaml yaml = new Yaml(strict);
        String text = helm().template()
                .withName("lab")
                .withNamespace("ims")
                .withValuesFile(values)
                .call();
        resources = Streams.stream(yaml.loadAll(text))
                .filter(Objects::nonNull)
                .map(document ->
                        serialization.<HasMetadata>unmarshal(JsonMapper.shared().writeValueAsString(document)))
                .toList();
        resources.forEach(resource -> {
            if (resource instanceof GenericKubernetesResource) {
                assertThat(resource.getApiVersion()).isEqualTo("monitoring.coreos.com/v1");
            } else {
                checkFields(resource);
            }
        });
    }

    public static Helm helm() {
        return new Helm(Lab.HOME.resolve("helm"));
    }

    public static Chart with(String values) {
        return new Chart(Child.resource("helm/" + values + ".yaml"));
    }

    /** What {@code helm lint --strict} finds in a copy of the chart that has these values as its own. */
    public List<String> lint() {
        try {
            Path copy = Lab.WORK.resolve("chart").resolve(values.getFileName()).resolve("ims-tier");
            FileSystemUtils.deleteRecursively(copy);
            FileSystemUtils.copyRecursively(Lab.HOME.resolve("helm"), copy);
            JsonNode merged = JsonMapper.builder()
                    .withConfigOverride(ArrayNode.class, lists -> lists.setMergeable(false))
                    .build()
                    .readerForUpdating(read(copy.resolve("values.yaml")))
                    .readValue(read(values).toString());
            Files.writeString(copy.resolve("values.yaml"), merged.toString());
            return new Helm(copy)
                    .lint().strict().call().getMessages().stream()
                            .filter(message -> !message.startsWith("[INFO]"))
                            .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public <T> List<T> all(Class<T> kind) {
        return resources.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    /** By the name of their workload. */
    public Map<String, PodTemplateSpec> pods() {
        Map<String, PodTemplateSpec> pods = new TreeMap<>();
        all(StatefulSet.class)
                .forEach(set ->
                        pods.put(set.getMetadata().getName(), set.getSpec().getTemplate()));
        all(Deployment.class)
                .forEach(set ->
                        pods.put(set.getMetadata().getName(), set.getSpec().getTemplate()));
        return pods;
    }

    public Map<String, String> files(String configMap) {
        return all(ConfigMap.class).stream()
                .filter(map -> map.getMetadata().getName().equals(configMap))
                .findFirst()
                .orElseThrow()
                .getData();
    }

    public String file(String configMap, String name) {
        return files(configMap).get(name);
    }

    private static JsonNode read(Path yaml) throws IOException {
        return JsonMapper.shared().valueToTree(new Yaml().load(Files.readString(yaml)));
    }

    /** The model keeps the fields that it does not know aside. */
    private static void checkFields(Object value) {
        if (value instanceof Collection<?> items) {
            items.forEach(Chart::checkFields);
        } else if (value instanceof KubernetesResource) {
            for (Field field : value.getClass().getDeclaredFields()) {
                field.setAccessible(true);
                Object inner = ReflectionUtils.getField(field, value);
                if (field.getName().equals("additionalProperties")) {
                    assertThat((Map<?, ?>) inner)
                            .as("unknown fields of %s", value.getClass())
                            .isEmpty();
                }
                checkFields(inner);
            }
        }
    }
}
