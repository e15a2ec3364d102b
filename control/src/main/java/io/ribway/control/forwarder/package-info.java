/** The control thread's end of the shared memory. */
@NullMarked
package io.ribway.control.forwarder;

import org.jspecify.annotations.NullMarked;
