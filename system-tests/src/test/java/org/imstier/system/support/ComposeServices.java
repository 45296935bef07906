package org.imstier.system.support;

import com.google.common.base.Splitter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Does what Docker would with the output of {@code docker-compose config}. */
public final class ComposeServices {
    private final JsonNode services;
    private final Path secrets;

    public ComposeServices(Containers containers, List<String> files) throws IOException, InterruptedException {
        String compose = Peers.require("docker-compose", "docker-compose");
        List<Object> command = new ArrayList<>(List.of(compose, "--log-level", "ERROR"));
        files.forEach(
                file -> command.addAll(List.of("-f", Lab.HOME.resolve(file).toAbsolutePath())));
        command.add("config");
        String rendered = Child.start(command.toArray()).exitsWith(0);
        services = JsonMapper.shared()
                .valueToTree(new Yaml().load(onLoopback(rendered).replace("$$", "$")))
                .path("services");
        secrets = containers.folder("generated");

        Child.start(shellCommandOf("secrets").toArray()).exitsWith(0);
        containers.startRedis(shellCommandOf("redis"), addressOf("redis"), Map.of());
        for (Map.Entry<String, JsonNode> service : services.properties()) {
            if (service.getValue().path("image").equals(services.at("/master/image"))
                    && !service.getValue().has("profiles")) {
                Map<String, String> environment = service.getValue()
                        .path("environment")
                        .propertyStream()
                        .collect(Collectors.toMap(
                                Map.Entry::getKey,
                                variable -> variable.getValue().asString()));
                containers.start(new Containers.Spec(
                        service.getKey(),
                        addressOf(service.getKey()),
                        words(service.getValue().path("command")),
                        environment,
                        filesOf(service.getValue())));
            }
        }
    }

    public String addressOf(String service) {
        return services.path(service).at("/networks/tier/ipv4_address").asString();
    }

    public String secret(String name) throws IOException {
        return Files.readString(secrets.resolve(name));
    }

    private Map<String, String> filesOf(JsonNode service) throws IOException {
        Map<String, String> files = new HashMap<>();
        for (String volume : words(service.path("volumes"))) {
            List<String> parts = Splitter.on(':').splitToList(volume);
            for (File file : (parts.get(0).equals("secrets") ? secrets : Path.of(parts.get(0)))
                    .toFile()
                    .listFiles()) {
                files.put(parts.get(1) + "/" + file.getName(), onLoopback(Files.readString(file.toPath())));
            }
        }
        return files;
    }

    private List<String> shellCommandOf(String service) {
        return words(services.path(service).path("entrypoint")).stream()
                .map(word -> word.replace("/secrets/", "'" + secrets + "'/"))
                .toList();
    }

    /** On loopback every connection comes from 127.0.0.1, and a UE sends from its own PDP address. */
    private static String onLoopback(String text) {
        return text.replace("172.30.45.0/24", "127.0.0.0/8")
                .replace("172.30.45.", "127.61.0.")
                .replace("10.45.0.0", "127.62.0.0");
    }

    private static List<String> words(JsonNode array) {
        return array.valueStream().map(JsonNode::asString).toList();
    }
}
