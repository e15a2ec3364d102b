package io.ribway.fastpath.shared;

import io.ribway.linux.Alarm;
import io.ribway.linux.Mapping;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.agrona.UnsafeApi;

/**
 * The rings and counters between the control thread and one forwarder.
 *
 * <pre>
 * 0    | Format, with the number of workers |
 * 128  | epoch (8) | wait to restore in ns (8) |     written by the control thread, and read by the forwarder
 * 192  | packets waiting (8) |                       written by the control thread, for its successor
 * 256  | collections (8) | its cycles (8) |          written by the supervisor
 * 272  | its cycles (8) |                            written by the link watcher
 * 280  | its cycles (8) |                            written by the host relay
 * 320  | last carrier failure (8) | last BFD one (8) |  times, written by the link watcher and the first worker
 * 384  | the control thread's Alarm |
 * 448  | the supervisor's Alarm |
 * 512  | PortTable | BfdTable | the control thread's Counters | request Ring | reply Ring |
 *      | TwinTable | the host relay's Counters | Ring from the host | a Lane for each worker | TapTable |
 * </pre>
 */
public final class Channel implements AutoCloseable {
    private static final long EPOCH = 128;
    private static final long WAIT_TO_RESTORE = 136;
    private static final long WAITING = 192;
    private static final long COLLECTIONS = 256;
    private static final long SUPERVISOR_CYCLES = 264;
    private static final long WATCHER_CYCLES = 272;
    private static final long RELAY_CYCLES = 280;
    private static final long CARRIER_FAILURE = 320;
    private static final long BFD_FAILURE = 328;
    private static final long CONTROL_ALARM = 384;
    private static final long SUPERVISOR_ALARM = 448;
    private static final long PORTS = 512;
    private static final long BFD = PORTS + PortTable.BYTES;
    private static final long COUNTERS = BFD + BfdTable.BYTES;
    private static final long RING_BYTES = Ring.bytesFor(1 << 16);
    private static final long REQUESTS = COUNTERS + Counters.BYTES;
    private static final long REPLIES = REQUESTS + RING_BYTES;
    private static final long TWINS = REPLIES + RING_BYTES;
    private static final long RELAY_COUNTERS = TWINS + TwinTable.BYTES;
    private static final long FROM_HOST = RELAY_COUNTERS + Counters.BYTES;
    private static final long FROM_HOST_BYTES = Ring.bytesFor(1 << 18);
    private static final long LANES = FROM_HOST + FROM_HOST_BYTES;

    private final Mapping mapping;
    private final long base;
    private final Alarm controlAlarm;
    private final Alarm supervisorAlarm;
    private final PortTable ports;
    private final BfdTable bfd;
    private final Counters controlCounters;
    private final Ring requests;
    private final Ring replies;
    private final TwinTable twins;
    private final Counters relayCounters;
    private final Ring fromHost;
    private final List<Lane> lanes;
    private final TapTable taps;

    private Channel(Mapping mapping) {
        MemorySegment memory = mapping.segment();
        this.mapping = mapping;
        base = memory.address();
        controlAlarm = new Alarm(memory.asSlice(CONTROL_ALARM));
        supervisorAlarm = new Alarm(memory.asSlice(SUPERVISOR_ALARM));
        ports = new PortTable(base + PORTS);
        bfd = new BfdTable(base + BFD);
        controlCounters = new Counters(base + COUNTERS);
        requests = new Ring(memory.asSlice(REQUESTS, RING_BYTES));
        replies = new Ring(memory.asSlice(REPLIES, RING_BYTES));
        twins = new TwinTable(base + TWINS);
        relayCounters = new Counters(base + RELAY_COUNTERS);
        fromHost = new Ring(memory.asSlice(FROM_HOST, FROM_HOST_BYTES));
        lanes = IntStream.range(0, Format.parameter(memory, 0))
                .mapToObj(worker -> new Lane(memory.asSlice(LANES + worker * Lane.BYTES, Lane.BYTES)))
                .toList();
        taps = new TapTable(memory.asSlice(LANES + lanes.size() * Lane.BYTES), lanes.size());
    }

    public static Channel create(int workers) {
        long bytes = LANES + workers * Lane.BYTES + TapTable.bytesFor(workers);
        Mapping mapping = Mapping.createShared("ribway-channel", bytes);
        Format.stamp(mapping.segment(), Format.CHANNEL, workers);
        return new Channel(mapping);
    }

    public static Channel open(Path file) throws IOException {
        return new Channel(Format.open(file, Format.CHANNEL));
    }

    /** What another process opens. */
    public Path path() {
        return mapping.path();
    }

    /** To be raised after a frame has been passed up, or a link or a BFD session has changed. */
    public Alarm controlAlarm() {
        return controlAlarm;
    }

    /** To be raised after a request. */
    public Alarm supervisorAlarm() {
        return supervisorAlarm;
    }

    public PortTable ports() {
        return ports;
    }

    public BfdTable bfd() {
        return bfd;
    }

    public Counters controlCounters() {
        return controlCounters;
    }

    public Ring requests() {
        return requests;
    }

    public Ring replies() {
        return replies;
    }

    public TwinTable twins() {
        return twins;
    }

    public Counters relayCounters() {
        return relayCounters;
    }

    /** To the first worker: the first number is an interface, and the bytes are a frame that its twin has sent. */
    public Ring fromHost() {
        return fromHost;
    }

    public List<Lane> lanes() {
        return lanes;
    }

    public TapTable taps() {
        return taps;
    }

    public long epoch() {
        return UnsafeApi.getLongAcquire(null, base + EPOCH);
    }

    public long beginEpoch() {
        long next = epoch() + 1;
        UnsafeApi.putLongVolatile(null, base + EPOCH, next);
        return next;
    }

    public long waitToRestoreNs() {
        return UnsafeApi.getLongAcquire(null, base + WAIT_TO_RESTORE);
    }

    public void setWaitToRestoreNs(long timeNs) {
        UnsafeApi.putLongRelease(null, base + WAIT_TO_RESTORE, timeNs);
    }

    /** How many of the {@linkplain Total#HELD held} packets are on the control process's heap, and end with it. */
    public long packetsWaiting() {
        return UnsafeApi.getLongAcquire(null, base + WAITING);
    }

    public void setPacketsWaiting(long count) {
        UnsafeApi.putLongRelease(null, base + WAITING, count);
    }

    /** When the forwarder last found a port or a BFD session dead, by the monotonic clock; 0 if it never has. */
    public long lastFailureNs() {
        return Math.max(
                UnsafeApi.getLongAcquire(null, base + CARRIER_FAILURE),
                UnsafeApi.getLongAcquire(null, base + BFD_FAILURE));
    }

    public void noteCarrierFailure(long nowNs) {
        UnsafeApi.putLongRelease(null, base + CARRIER_FAILURE, nowNs);
    }

    public void noteBfdFailure(long nowNs) {
        UnsafeApi.putLongRelease(null, base + BFD_FAILURE, nowNs);
    }

    /** How often the forwarder's JVM has collected garbage since it was warm. */
    public long collections() {
        return UnsafeApi.getLongAcquire(null, base + COLLECTIONS);
    }

    public void setCollections(long count) {
        UnsafeApi.putLongRelease(null, base + COLLECTIONS, count);
    }

    public long supervisorCycles() {
        return UnsafeApi.getLongAcquire(null, base + SUPERVISOR_CYCLES);
    }

    public void beginSupervisorCycle() {
        UnsafeApi.putLongRelease(null, base + SUPERVISOR_CYCLES, supervisorCycles() + 1);
    }

    public long watcherCycles() {
        return UnsafeApi.getLongAcquire(null, base + WATCHER_CYCLES);
    }

    public void beginWatcherCycle() {
        UnsafeApi.putLongVolatile(null, base + WATCHER_CYCLES, watcherCycles() + 1);
    }

    public long relayCycles() {
        return UnsafeApi.getLongAcquire(null, base + RELAY_CYCLES);
    }

    public void beginRelayCycle() {
        UnsafeApi.putLongVolatile(null, base + RELAY_CYCLES, relayCycles() + 1);
    }

    public long count(Total total) {
        return sum(counters -> counters.get(total));
    }

    public long count(Drop drop) {
        return sum(counters -> counters.get(drop));
    }

    public long count(int interfaceIndex, InterfaceCounter counter) {
        return sum(counters -> counters.get(interfaceIndex, counter));
    }

    @Override
    public void close() {
        mapping.close();
    }

    private long sum(ToLongFunction<Counters> counter) {
        return counter.applyAsLong(controlCounters)
                + counter.applyAsLong(relayCounters)
                + lanes.stream().map(Lane::counters).mapToLong(counter).sum();
    }
}
