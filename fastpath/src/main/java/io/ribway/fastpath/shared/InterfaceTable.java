package io.ribway.fastpath.shared;

import io.ribway.fastpath.wire.Ethernet;
import io.ribway.fib.ip.Family;
import io.ribway.fib.path.Action;
import org.agrona.UnsafeApi;

/**
 * What workers know of each interface. The control thread writes it, one field at a time, and flags last.
 *
 * <pre>
 * records  | MAC (8) | flags (4) | port (2) | VLAN (2) | then for IPv4, and again for IPv6:
 *          | MTU (2) | (2) | table (4) |
 * index    | interface (2) |  for each port and VLAN id; id 0 is the port's own interface
 * changes  | (8) |
 * </pre>
 */
public final class InterfaceTable {
    /** Stands for no interface. It has no flags. */
    public static final int NONE = 0;

    public static final int SIZE = Action.MAX_INTERFACE + 1;

    private static final int VLANS = Ethernet.VLAN_MASK + 1;
    private static final long MAC = 0;
    private static final long FLAGS = 8;
    private static final long PORT = 12;
    private static final long VLAN = 14;
    private static final long MTU = 16;
    private static final long TABLE = 20;
    private static final long FAMILY_BYTES = 8;
    private static final long RECORD_BYTES = 32;
    private static final long INDEX = SIZE * RECORD_BYTES;

    private static final long CHANGES = INDEX + (long) PortTable.SIZE * VLANS * Short.BYTES;

    static final long BYTES = CHANGES + Long.BYTES;

    private final long base;

    InterfaceTable(long base) {
        this.base = base;
    }

    /** The flag that says that a family's packets are taken from the interface. */
    public static int enabledFlag(Family family) {
        return family == Family.IPV4 ? 1 : 2;
    }

    /** The flag that says that a family's packets may pass through the interface, in or out. */
    public static int forwardingFlag(Family family) {
        return family == Family.IPV4 ? 4 : 8;
    }

    public static int redirectsFlag(Family family) {
        return family == Family.IPV4 ? 16 : 32;
    }

    /** The interface that receives a port's frames with this VLAN id, or {@link #NONE}. */
    public int find(int port, int vlan) {
        return UnsafeApi.getChar(indexEntry(port, vlan));
    }

    public long mac(int index) {
        return UnsafeApi.getLong(record(index) + MAC);
    }

    public boolean has(int index, int flag) {
        return (UnsafeApi.getInt(record(index) + FLAGS) & flag) != 0;
    }

    public int port(int index) {
        return UnsafeApi.getChar(record(index) + PORT);
    }

    /** The tag of the interface's frames, or 0 if they have none. */
    public int vlan(int index) {
        return UnsafeApi.getChar(record(index) + VLAN);
    }

    public int mtu(int index, Family family) {
        return UnsafeApi.getChar(record(index, family) + MTU);
    }

    /** The FIB table in which the interface's packets are looked up. */
    public int table(int index, Family family) {
        return UnsafeApi.getInt(record(index, family) + TABLE);
    }

    /** How often an interface has been attached or had its flags set, for a reader that keeps copies of its fields. */
    public long changes() {
        return UnsafeApi.getLongAcquire(null, base + CHANGES);
    }

    public void attach(int index, int port, int vlan, long mac) {
        UnsafeApi.putLong(record(index) + MAC, mac);
        UnsafeApi.putChar(record(index) + PORT, (char) port);
        UnsafeApi.putChar(record(index) + VLAN, (char) vlan);
        UnsafeApi.putCharRelease(null, indexEntry(port, vlan), (char) index);
        countChange();
    }

    public void detach(int index) {
        setFlags(index, 0);
        if (find(port(index), vlan(index)) == index) {
            UnsafeApi.putCharRelease(null, indexEntry(port(index), vlan(index)), (char) NONE);
        }
    }

    public void setFamily(int index, Family family, int mtu, int table) {
        UnsafeApi.putChar(record(index, family) + MTU, (char) mtu);
        UnsafeApi.putInt(record(index, family) + TABLE, table);
    }

    /** Also puts the last {@link #setFamily} into effect. */
    public void setFlags(int index, int flags) {
        UnsafeApi.putIntRelease(null, record(index) + FLAGS, flags);
        countChange();
    }

    private void countChange() {
        UnsafeApi.putLongRelease(null, base + CHANGES, changes() + 1);
    }

    private long record(int index) {
        return base + index * RECORD_BYTES;
    }

    private long record(int index, Family family) {
        return record(index) + (family == Family.IPV4 ? 0 : FAMILY_BYTES);
    }

    private long indexEntry(int port, int vlan) {
        return base + INDEX + ((long) port * VLANS + vlan) * Short.BYTES;
    }
}
