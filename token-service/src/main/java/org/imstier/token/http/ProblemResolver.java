package org.imstier.token.http;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.imstier.service.http.Inputs;
import org.imstier.service.http.Problem;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import tools.jackson.databind.json.JsonMapper;

/** Answers every failed request with its {@link Problem}, before Spring's own resolvers, which hide the cause. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE)
record ProblemResolver(JsonMapper json) implements HandlerExceptionResolver {
    @Override
    public ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception failure) {
        if (!response.isCommitted()) {
            write(
                    Problem.of(
                            failure instanceof InvalidParameterException
                                    ? Inputs.bad("the query cannot be decoded")
                                    : failure),
                    response);
        }
        return new ModelAndView();
    }

    void write(Problem problem, HttpServletResponse response) {
        response.setStatus(problem.status());
        problem.setHeaders(response::setHeader);
        try {
            response.getOutputStream().write(json.writeValueAsBytes(problem));
        } catch (IOException callerHasGone) {
            // Nobody is left to tell.
        }
    }
}
