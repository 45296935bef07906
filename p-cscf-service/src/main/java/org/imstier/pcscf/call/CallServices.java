package org.imstier.pcscf.call;

import org.imstier.pcscf.pdf.PdfSelection;
import org.imstier.sip.transport.LocalEnds;

/** What the transactions of calls share. */
record CallServices(
        Calls calls, Releases releases, Lifetimes lifetimes, PdfSelection pdfs, CallPolicy policy, LocalEnds ends) {}
