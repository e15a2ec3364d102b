/** What the router tells its IPv6 links unasked: router advertisements, and the multicast groups that it listens to. */
@NullMarked
package io.ribway.control.advert;

import org.jspecify.annotations.NullMarked;
