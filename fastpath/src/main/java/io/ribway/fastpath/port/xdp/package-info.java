/**
 * Ports on AF_XDP sockets.
 *
 * <p>The classes that workers run hold no string literals: when a method grows hot, HotSpot creates the strings of its
 * whole class on the calling thread, and that is an allocation.
 */
@NullMarked
package io.ribway.fastpath.port.xdp;

import org.jspecify.annotations.NullMarked;
