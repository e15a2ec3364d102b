package io.ribway.fib.path;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import io.ribway.fib.memory.Reclaimer;
import java.lang.invoke.VarHandle;
import java.util.List;

/** Changes the {@link Groups} under their readers. One thread calls it. */
public final class GroupWriter {
    private static final VarHandle INT = JAVA_INT.varHandle();

    private final Groups table;
    private final IdPool groups;
    private final IdPool blocks;

    public GroupWriter(Groups table, Reclaimer reclaimer) {
        this.table = table;
        groups = new IdPool("next-hop groups", 1, table.capacity, reclaimer);
        // One block more than there are groups: changing a group never fails.
        blocks = new IdPool("member blocks", 0, table.capacity, reclaimer);
    }

    public int add(List<Member> members) {
        requireCount(members);
        int group = groups.take();
        publish(group, members);
        return group;
    }

    /** Moves every prefix of the group to other members with a single store. */
    public void set(int group, List<Member> members) {
        requireCount(members);
        int old = table.head(group);
        publish(group, members);
        retireBlock(old);
    }

    /** Removes a group that no prefix leads to any more. */
    public void remove(int group) {
        retireBlock(table.head(group));
        groups.retire(group);
    }

    public int size() {
        return groups.inUse();
    }

    private void publish(int group, List<Member> members) {
        int head = members.getFirst().primary();
        if (members.size() > 1 || members.getFirst().repair() != Adjacencies.NONE) {
            head = Groups.headOf(blocks.take(), members.size());
            for (int i = 0; i < members.size(); i++) {
                Member member = members.get(i);
                long offset = table.offset(head, i);
                table.memory.set(JAVA_INT, offset + Groups.PRIMARY, member.primary());
                table.memory.set(JAVA_INT, offset + Groups.REPAIR, member.repair());
                table.memory.set(JAVA_INT, offset + Groups.SEED, member.seed());
            }
        }
        INT.setRelease(table.memory, (long) group * Integer.BYTES, head);
    }

    private void retireBlock(int head) {
        if (!Groups.isAdjacency(head)) {
            blocks.retire(Groups.block(head));
        }
    }

    private static void requireCount(List<Member> members) {
        if (members.isEmpty() || members.size() > Groups.MAX_MEMBERS) {
            throw new IllegalArgumentException(
                    "a group has 1 to " + Groups.MAX_MEMBERS + " members, not " + members.size());
        }
    }
}
