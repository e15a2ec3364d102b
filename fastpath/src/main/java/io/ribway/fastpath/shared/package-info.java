/**
 * Everything that the control process and the forwarder share, and they share nothing else. Each word has one writer.
 * {@link io.ribway.fastpath.shared.Channel} lasts as long as a forwarder; {@link io.ribway.fastpath.shared.Tables} is
 * what the control thread publishes to it.
 */
@NullMarked
package io.ribway.fastpath.shared;

import org.jspecify.annotations.NullMarked;
