/** DPDK's environment, Ethernet devices and packet buffers, through the C shim in {@code src/main/c}. */
@NullMarked
package io.ribway.dpdk;

import org.jspecify.annotations.NullMarked;
