/** What a running router reports about itself, as immutable snapshots. */
@NullMarked
package io.ribway.control.state;

import org.jspecify.annotations.NullMarked;
