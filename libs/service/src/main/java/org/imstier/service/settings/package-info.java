/** How settings are checked, so that a wrong one stops the start with its name. */
@NullMarked
package org.imstier.service.settings;

import org.jspecify.annotations.NullMarked;
