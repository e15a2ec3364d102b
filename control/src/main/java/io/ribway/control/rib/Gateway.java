package io.ribway.control.rib;

import io.ribway.control.config.BfdConfig;
import io.ribway.control.state.RouteState;
import org.jspecify.annotations.Nullable;

/** A neighbour that a next hop names, and the BFD session that the next hop asks for. */
public record Gateway(RouteState.Via via, @Nullable BfdConfig bfd) {}
