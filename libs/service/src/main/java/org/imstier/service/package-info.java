/** What every Spring Boot service of the tier is wired with. */
@NullMarked
package org.imstier.service;

import org.jspecify.annotations.NullMarked;
