/** {@code ribway demo}: one tour of a small network, which is built of Linux hosts or in memory. */
@NullMarked
package io.ribway.testbeds.demo;

import org.jspecify.annotations.NullMarked;
