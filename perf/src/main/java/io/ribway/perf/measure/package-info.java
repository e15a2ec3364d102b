/** What every measurement is, and what it is given. */
@NullMarked
package io.ribway.perf.measure;

import org.jspecify.annotations.NullMarked;
