/** The forwarder's threads: a worker for each core, and a supervisor that does for them all that may allocate or wait. */
@NullMarked
package io.ribway.fastpath.forwarder;

import org.jspecify.annotations.NullMarked;
