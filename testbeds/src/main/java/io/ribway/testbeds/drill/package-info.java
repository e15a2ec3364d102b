/** {@code ribway drill}: injects faults into a lab, and reports what the receiver saw. */
@NullMarked
package io.ribway.testbeds.drill;

import org.jspecify.annotations.NullMarked;
