package org.imstier.pcscf.call;

import org.imstier.pcscf.pdf.PdfSelection;
import org.imstier.sip.transport.LocalEnds;

/** What the transactions of calls share. */
record CallServices(
        Calls calls,
        CallReleaser releaser,
        SessionTimers sessionTimers,
        PdfSelection pdfs,
        CallPolicy policy,
        LocalEnds ends) {}
