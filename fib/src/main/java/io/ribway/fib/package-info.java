/**
 * A forwarding table in three levels: a prefix leads to a next-hop group, and a group to adjacencies. One {@link
 * io.ribway.fib.FibWriter} changes it while any number of threads, in any process, read it through {@link
 * io.ribway.fib.Fib}.
 */
@NullMarked
package io.ribway.fib;

import org.jspecify.annotations.NullMarked;
