/** Keeps the operator's policy in step with its file. */
@NullMarked
package org.imstier.pdf.adapter.policyfile;

import org.jspecify.annotations.NullMarked;
