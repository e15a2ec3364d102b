/** The drills' lab: a sender, a router, three paths to a receiver, and the ways to break them. */
@NullMarked
package io.ribway.testbeds.drill.network;

import org.jspecify.annotations.NullMarked;
