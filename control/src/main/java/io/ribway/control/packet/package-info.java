/** Packets on the heap, as the control thread reads and builds them. */
@NullMarked
package io.ribway.control.packet;

import org.jspecify.annotations.NullMarked;
