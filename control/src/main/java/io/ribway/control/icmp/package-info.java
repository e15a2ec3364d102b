/** The router as a host: ICMP errors, echo replies, and the routing of its own packets. */
@NullMarked
package io.ribway.control.icmp;

import org.jspecify.annotations.NullMarked;
