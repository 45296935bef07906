package org.imstier.service.security;

import java.util.regex.Pattern;

/** What a service gives to anyone beside its probes, such as a login page. It must hold no data. */
public record PublicPaths(Pattern pattern) {}
