/** What a benchmark takes from the machine and must give back: child processes, huge pages and scratch files. */
@NullMarked
package io.ribway.perf.host;

import org.jspecify.annotations.NullMarked;
