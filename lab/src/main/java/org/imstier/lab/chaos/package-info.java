/** Makes calls while the stack's processes are killed, paused and restarted, and checks what must hold. */
@NullMarked
package org.imstier.lab.chaos;

import org.jspecify.annotations.NullMarked;
