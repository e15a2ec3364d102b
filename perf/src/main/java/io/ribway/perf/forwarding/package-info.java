/** Packets a second on one core: Ribway beside DPDK's l3fwd, taking turns with the same table and packets. */
@NullMarked
package io.ribway.perf.forwarding;

import org.jspecify.annotations.NullMarked;
