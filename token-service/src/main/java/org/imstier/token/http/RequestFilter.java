package org.imstier.token.http;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.service.http.Problem;
import org.imstier.service.http.WorkFilter;
import org.imstier.service.monitor.RestMonitor;
import org.imstier.service.security.AccessControl;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.RequestPath;
import org.springframework.stereotype.Component;

/** Does for a servlet request what the other services' WebFlux filters do, by the same decisions and in their order. */
@Component
record RequestFilter(RestMonitor monitor, AccessControl access, WorkGate gate, ProblemResolver problems)
        implements Filter {

    @Override
    public void doFilter(ServletRequest in, ServletResponse out, FilterChain chain)
            throws ServletException, IOException {
        HttpServletRequest request = (HttpServletRequest) in;
        HttpServletResponse response = (HttpServletResponse) out;
        HttpMethod method = HttpMethod.valueOf(request.getMethod());
        RequestPath path = RequestPath.parse(request.getRequestURI(), request.getContextPath());
        IntConsumer end = monitor.begin(method, path.value());
        try {
            var caller = access.admit(method, path, request.getHeader(HttpHeaders.AUTHORIZATION));
            request.setAttribute(AccessControl.CALLER, caller.block());
            Optional<WorkGate.Priority> priority = WorkFilter.priorityOf(method, path.pathWithinApplication());
            priority.ifPresent(gate::enter);
            try {
                chain.doFilter(request, response);
            } finally {
                priority.ifPresent(entered -> gate.leave());
            }
        } catch (RuntimeException e) {
            problems.write(Problem.of(e), response);
        } finally {
            end.accept(response.getStatus());
        }
    }
}
