/** The forwarder's threads: a worker for each core, and a supervisor that does whatever may allocate or wait. */
@NullMarked
package io.ribway.fastpath.forwarder;

import org.jspecify.annotations.NullMarked;
