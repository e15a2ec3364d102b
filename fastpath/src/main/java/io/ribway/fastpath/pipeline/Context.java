package io.ribway.fastpath.pipeline;

import io.ribway.fastpath.shared.BfdTable;
import io.ribway.fastpath.shared.Counters;
import io.ribway.fastpath.shared.InterfaceTable;
import io.ribway.fastpath.shared.PortTable;
import io.ribway.fastpath.shared.Ring;
import io.ribway.fib.Fib;

/** What the stages of one pipeline have in common. */
record Context(
        Burst burst,
        Fib fib,
        InterfaceTable interfaces,
        PortTable ports,
        BfdTable bfd,
        Ring bfdInbox,
        Counters counters,
        Witness witness,
        Exits exits,
        Outboxes outboxes,
        Output output) {}
