/**
 * Ports on DPDK's Ethernet devices.
 *
 * <p>The classes that workers run hold no string literals: when a method grows hot, HotSpot creates the strings of its
 * whole class on the calling thread, and that is an allocation.
 */
@NullMarked
package io.ribway.fastpath.port.dpdk;

import org.jspecify.annotations.NullMarked;
