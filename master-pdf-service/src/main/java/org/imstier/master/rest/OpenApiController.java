package org.imstier.master.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import java.io.IOException;
import java.util.Map;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.yaml.snakeyaml.Yaml;

/** Serves the description of the REST interface. */
@RestController
class OpenApiController {
    @GetMapping(path = "/api/v1/openapi.yaml", produces = MediaType.APPLICATION_YAML_VALUE)
    String yaml() throws IOException {
        return Resources.toString(Resources.getResource("openapi.yaml"), UTF_8);
    }

    @GetMapping("/api/v1/openapi.json")
    Map<String, Object> json() throws IOException {
        return new Yaml().load(yaml());
    }
}
