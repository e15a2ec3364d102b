/** What all parts of the FIB share: running out of room, and reusing memory safely under lock-free readers. */
@NullMarked
package io.ribway.fib.memory;

import org.jspecify.annotations.NullMarked;
