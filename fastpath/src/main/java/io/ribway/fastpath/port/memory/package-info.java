/** Ports that exchange frames with Java code on the workers' own thread: for replay, warm-up, demo and tests. */
@NullMarked
package io.ribway.fastpath.port.memory;

import org.jspecify.annotations.NullMarked;
