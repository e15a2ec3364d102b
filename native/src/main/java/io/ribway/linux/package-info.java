/** Linux system calls through the Foreign Function and Memory API, on x86-64 and AArch64. */
@NullMarked
package io.ribway.linux;

import org.jspecify.annotations.NullMarked;
