/** Numbered packets between two hosts of a lab, and what their fate says about an outage. */
@NullMarked
package io.ribway.testbeds.drill.probe;

import org.jspecify.annotations.NullMarked;
