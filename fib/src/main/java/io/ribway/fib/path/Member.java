package io.ribway.fib.path;

/**
 * One equal-cost path of a group.
 *
 * @param repair the adjacency that stands in for {@code primary}, or {@link Adjacencies#NONE}
 * @param seed draws flows to this member; the same neighbour has the same seed in every group and after every change
 */
public record Member(int primary, int repair, int seed) {
    /** An unprotected path that shares its group with no other. */
    public static Member only(int adjacency) {
        return new Member(adjacency, Adjacencies.NONE, 0);
    }
}
