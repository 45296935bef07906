package org.imstier.token.http;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.apache.catalina.Context;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ErrorReportValve;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.imstier.service.http.Inputs;
import org.imstier.service.http.Problem;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.boot.tomcat.TomcatContextCustomizer;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatusCode;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import tools.jackson.databind.json.JsonMapper;

/** Answers every failed request with its {@link Problem}, before Spring's resolvers or Tomcat's error page can. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE)
record ProblemResolver(JsonMapper json)
        implements HandlerExceptionResolver, TomcatConnectorCustomizer, TomcatContextCustomizer {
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

    /** Lets encoded slashes through: they are part of a name, for a controller to judge. No path leads to a file. */
    @Override
    public void customize(Connector connector) {
        connector.setEncodedSolidusHandling("passthrough");
        connector.setEncodedReverseSolidusHandling("passthrough");
    }

    /** Answers the requests that Tomcat refuses before any filter sees them. */
    @Override
    public void customize(Context context) {
        context.getParent().getPipeline().addValve(new ErrorReportValve() {
            @Override
            protected void report(Request request, Response response, @Nullable Throwable failure) {
                if (response.setErrorReported()) {
                    write(Problem.of(HttpStatusCode.valueOf(response.getStatus()), null), response);
                }
            }
        });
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
