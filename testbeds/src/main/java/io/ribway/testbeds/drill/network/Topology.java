package io.ribway.testbeds.drill.network;

import io.ribway.linux.Cpus;
import io.ribway.linux.Syscall;
import io.ribway.linux.net.Socket;
import io.ribway.testbeds.drill.probe.Probe;
import io.ribway.testbeds.lab.Lab;
import io.ribway.testbeds.lab.Node;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** The three namespaces and their links, with no router running yet. */
public final class Topology implements AutoCloseable {
    private static final int AF_INET = 2;
    private static final int SOCK_DGRAM = 2;
    private static final int SIOCSIFFLAGS = 0x8914;
    private static final int IFF_UP = 1;
    private static final int IFF_MULTICAST = 0x1000;
    /** A {@code struct ifreq}: the name (16), then the flags. */
    private static final int REQUEST_BYTES = 40;

    private static final int REQUEST_FLAGS = 16;
    private static final long QUIET_NS = 10_000_000;

    private static final String SETTINGS = """
            cd /proc/sys/net
            for each in all default; do
                echo 0 > ipv4/conf/$each/rp_filter
                echo 0 > ipv6/conf/$each/accept_dad
                echo 1 > ipv6/conf/$each/keep_addr_on_down
            done""";

    private static final String FILTER = """
            table inet drill {
                set silent { type ifname; }
                chain in { type filter hook prerouting priority raw; iifname @silent drop; }
                chain out { type filter hook postrouting priority raw; oifname @silent drop; }
            }
            """;

    private final Node sender;
    private final Node router;
    private final Node receiver;
    private final List<Integer> devices = new ArrayList<>();
    private final BitSet cpus = Cpus.allowed();
    private final Socket control;

    /** The stream and the faults keep off {@code workerCpu}, if there is another. */
    public Topology(Lab lab, int workerCpu) {
        if (cpus.cardinality() > 1) {
            cpus.clear(workerCpu);
        }
        sender = lab.node("sender");
        router = lab.node("router");
        receiver = lab.node("receiver");
        List.of(sender, router, receiver).forEach(node -> node.run(SETTINGS));
        // This link comes first so that the ends of each path differ in index. Linux delays carrier events otherwise.
        sender.plugInto(router, Link.SENDER.toString());
        Link.SENDER.hostAddresses().forEach(address -> sender.address(Link.withLength(address)));
        Link.SENDER.routerAddresses().forEach(sender::gateway);
        for (Link path : Link.PATHS) {
            receiver.link(path.toString(), router, path.toString(), 1);
            assign(receiver, path, path.hostAddresses());
            devices.add(Integer.valueOf(
                    receiver.run("ip -oneline link show dev " + path).split(":", -1)[0]));
        }
        Stream.concat(Prefixes.COVERING.stream(), Prefixes.SHARED.stream())
                .forEach(prefix -> receiver.run("ip route add local " + prefix + " dev lo"));
        receiver.run("nft -f " + lab.write("filter.nft", FILTER));
        control = receiver.socket(AF_INET, SOCK_DGRAM);
    }

    public Probe probe(List<InetAddress> destinations) {
        return new Probe(sender, receiver, devices, destinations, cpus);
    }

    /**
     * Sets the receiver's end of a path up or down. The kernel holds a lock meanwhile that the link watcher needs too,
     * so this is one system call, from a thread that no ordinary one can hold up.
     */
    public void setCarrier(Link path, boolean present) {
        Runnable change = () -> {
            try (Arena arena = Arena.ofConfined()) {
                MemorySegment request = arena.allocate(REQUEST_BYTES, Long.BYTES);
                request.setString(0, path.toString());
                request.set(ValueLayout.JAVA_SHORT, REQUEST_FLAGS, (short) (IFF_MULTICAST | (present ? IFF_UP : 0)));
                Cpus.pinCurrentThread(cpus);
                Cpus.preemptOthers();
                Syscall.IOCTL.call(control.fd(), SIOCSIFFLAGS, request.address());
                // Returning wakes the caller and ends this thread, which must not compete with the switchover.
                LockSupport.parkNanos(QUIET_NS);
            }
        };
        CompletableFuture.runAsync(change, task -> new Thread(task).start()).join();
    }

    /** Makes the receiver drop all IP packets of a path, both ways, or lets them pass again. */
    public void setSilent(Link path, boolean silent) {
        receiver.run("nft %s element inet drill silent '{ \"%s\" }'".formatted(silent ? "add" : "delete", path));
    }

    @Override
    public void close() {
        control.close();
    }

    Node router() {
        return router;
    }

    Node receiver() {
        return receiver;
    }

    /** Gives a process most of a CPU that others want too, as far as the machine permits. */
    static void favour(Lab lab, ProcessHandle process) {
        lab.attempt("cd /proc/" + process.pid() + "; renice -n -10 -p $(ls task) || true; echo -10 > autogroup");
    }

    static void assign(Node node, Link link, List<String> addresses) {
        for (String address : addresses) {
            // Else it is tentative whenever its link comes back, and BIRD cannot bind its BFD socket.
            String usable = address.contains(":") ? " nodad" : "";
            node.run("ip address add " + Link.withLength(address) + " dev " + link + usable);
        }
    }
}
