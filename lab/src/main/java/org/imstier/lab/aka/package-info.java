/** IMS AKA for the lab's test subscribers, on the side of the core and of the UE. */
@NullMarked
package org.imstier.lab.aka;

import org.jspecify.annotations.NullMarked;
