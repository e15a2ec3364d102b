package io.ribway.linux.xdp;

/** The addresses of the parts of a ring that is shared with the kernel. */
public record RingMemory(long producer, long consumer, long entries, long flags) {}
