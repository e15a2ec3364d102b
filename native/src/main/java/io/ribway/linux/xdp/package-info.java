/** AF_XDP sockets and the BPF program that feeds them, on Linux 5.9 and later, without libbpf. */
@NullMarked
package io.ribway.linux.xdp;

import org.jspecify.annotations.NullMarked;
