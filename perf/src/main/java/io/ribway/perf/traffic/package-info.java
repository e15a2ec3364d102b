/** What both sides of a comparison are given: two ports, routes over them, and packets for those routes. */
@NullMarked
package io.ribway.perf.traffic;

import org.jspecify.annotations.NullMarked;
