/** The kernel's network devices, in the network namespace of the caller, whatever is mounted on /sys. */
@NullMarked
package io.ribway.linux.net;

import org.jspecify.annotations.NullMarked;
