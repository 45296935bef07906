package org.imstier.allinone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.imstier.master.MasterPdfService;
import org.imstier.pdf.PdfService;
import org.imstier.service.ServiceProgram;
import org.junit.jupiter.api.Test;

class LineupTest {
    private static final ServiceProgram MASTER = MasterPdfService.PROGRAM;
    private static final ServiceProgram PDF = PdfService.PROGRAM;

    @Test
    void eachServiceHasTheCommonSettingsAndItsOwn() {
        Lineup lineup = parse("--a=1", "master-pdf-service", "pdf-service", "--b=2", "pdf-service", "--b=3");

        assertThat(lineup.common()).containsExactly("--a=1");
        assertThat(lineup.entries())
                .containsExactly(
                        new Lineup.Entry(MASTER, List.of("--a=1")),
                        new Lineup.Entry(PDF, List.of("--a=1", "--b=2")),
                        new Lineup.Entry(PDF, List.of("--a=1", "--b=3")));
    }

    @Test
    void aServicesOwnSettingReplacesTheCommonOne() {
        assertThat(parse("--a=1", "--ab=x=y", "pdf-service", "--a=2").entries())
                .containsExactly(new Lineup.Entry(PDF, List.of("--ab=x=y", "--a=2")));
    }

    @Test
    void aWordThatIsNoServiceIsNamed() {
        assertThatThrownBy(() -> parse("pdf-service", "--server.port", "80"))
                .hasMessage("'80' is neither --SETTING=VALUE nor one of master-pdf-service, pdf-service");
    }

    @Test
    void aServiceIsNeeded() {
        assertThatThrownBy(() -> parse("--a=1")).hasMessageStartingWith("name at least one of");
    }

    private static Lineup parse(String... words) {
        return Lineup.parse(List.of(words), List.of(MASTER, PDF));
    }
}
