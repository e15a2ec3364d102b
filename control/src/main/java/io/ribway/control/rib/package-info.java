/**
 * The RIBs, and their way into the FIB. Sources put routes into a {@link io.ribway.control.rib.Rib}; the resolver turns
 * each distinct set of next hops into interfaces and neighbours; the installer writes what changed. The result depends
 * only on the routes and links of the moment. Only the control thread calls anything here.
 */
@NullMarked
package io.ribway.control.rib;

import org.jspecify.annotations.NullMarked;
