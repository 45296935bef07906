package org.imstier.token.http;

import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ErrorReportValve;
import org.imstier.service.http.Problem;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.http.HttpStatusCode;
import org.springframework.stereotype.Component;

/** Keeps Tomcat from answering with HTML pages of its own. */
@Component
record TomcatTuning(ProblemResolver problems) implements WebServerFactoryCustomizer<TomcatServletWebServerFactory> {
    @Override
    public void customize(TomcatServletWebServerFactory tomcat) {
        // An encoded slash is part of a name, for a controller to judge. No path leads to a file.
        tomcat.addConnectorCustomizers(connector -> {
            connector.setEncodedSolidusHandling("passthrough");
            connector.setEncodedReverseSolidusHandling("passthrough");
        });
        tomcat.addContextCustomizers(context -> context.getParent()
                .getPipeline()
                .addValve(new ErrorReportValve() {
                    @Override
                    protected void report(Request request, Response response, @Nullable Throwable failure) {
                        if (response.setErrorReported()) {
                            problems.write(Problem.of(HttpStatusCode.valueOf(response.getStatus()), null), response);
                        }
                    }
                }));
    }
}
