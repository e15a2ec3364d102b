/**
 * The neighbour cache. ARP and Neighbor Discovery share the reachability states of RFC 4861 section 7.3, and differ
 * only in their messages. Only the control thread calls anything here.
 */
@NullMarked
package io.ribway.control.neighbor;

import org.jspecify.annotations.NullMarked;
