package org.imstier.master;

import java.time.Duration;
import org.imstier.service.Settings;
import org.imstier.service.http.BearerKey;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * @param pdfKey the key of the PDFs' REST interfaces, which replaces the caller's on the way there
 * @param restTimeout how long a PDF may take over a REST request
 */
@ConfigurationProperties(prefix = "tier.master", ignoreUnknownFields = false)
record MasterSettings(BearerKey pdfKey, @DefaultValue("5s") Duration restTimeout) {
    MasterSettings {
        Settings.require(pdfKey, "tier.master.pdf-key");
        Settings.requirePositive(restTimeout, "tier.master.rest-timeout");
    }
}
