/** Many UEs at once, with as little work of their own as will do. */
@NullMarked
package org.imstier.lab.load;

import org.jspecify.annotations.NullMarked;
