/**
 * The control thread. {@link io.ribway.control.Router} is all of its logic, and has neither a thread nor a clock of its
 * own: {@link io.ribway.control.ControlThread} runs it for real, and {@link io.ribway.control.SteppedRouter} by hand.
 */
@NullMarked
package io.ribway.control;

import org.jspecify.annotations.NullMarked;
