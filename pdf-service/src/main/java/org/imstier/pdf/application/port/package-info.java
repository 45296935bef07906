/** What the application layer needs of the world. An adapter implements each, and so does a fake in the tests. */
@NullMarked
package org.imstier.pdf.application.port;

import org.jspecify.annotations.NullMarked;
