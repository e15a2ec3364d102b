package io.ribway.perf.table;

import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/**
 * Makes a table from the shortest prefixes to the longest, in runs of neighbours. A run tends to start where there are
 * prefixes already, so that crowded blocks grow more crowded, as they do where networks split their allocations.
 */
final class Generator {
    private static final int MOST_DRAWS = 12;

    private final Shape shape;
    private final Random random;
    private final List<Prefix> made = new ArrayList<>();
    private final List<Prefix> parents = new ArrayList<>();
    private final Set<Prefix> known = new HashSet<>();

    private Generator(Shape shape, long seed) {
        this.shape = shape;
        random = new Random(seed);
    }

    static List<Prefix> generate(Shape shape, int count, long seed) {
        Generator generator = new Generator(shape, seed);
        long upToLength = 0;
        for (Map.Entry<Integer, Integer> length : shape.lengths().entrySet()) {
            upToLength += length.getValue();
            generator.fill(length.getKey(), (int) (upToLength * count / shape.total()));
        }
        return generator.made;
    }

    private void fill(int length, int size) {
        int shorter = made.size();
        while (made.size() < size) {
            boolean covered = shorter > 0 && random.nextDouble() < shape.covered();
            Prefix next = covered ? within(parent(shorter), length) : inTheOpen(length);
            do {
                if (known.add(next)) {
                    made.add(next);
                }
                next = Prefix.of(Addresses.after(next), length);
            } while (made.size() < size && random.nextDouble() < shape.runGoesOn() && isGivenOut(next));
        }
    }

    /** A prefix that has often been split is likely to be split again. */
    private Prefix parent(int shorter) {
        boolean again = !parents.isEmpty() && random.nextDouble() < shape.splitAgain();
        parents.add(again ? anyOf(parents) : made.get(random.nextInt(shorter)));
        return parents.getLast();
    }

    /** Under no shorter prefix, unless the address space is too full to find such a place. */
    private Prefix inTheOpen(int length) {
        int neighbourhood =
                shape.neighbourhoods().stream().filter(each -> each < length).reduce(0, Math::max);
        boolean near = neighbourhood > 0 && !made.isEmpty() && random.nextDouble() < shape.near();
        Prefix prefix;
        int draws = 0;
        do {
            Prefix block = near ? Prefix.of(anyOf(made).first(), neighbourhood) : anyOf(shape.registries());
            prefix = within(block, length);
            draws++;
        } while (draws < MOST_DRAWS && isCovered(prefix));
        return prefix;
    }

    private boolean isCovered(Prefix prefix) {
        IpAddress first = prefix.first();
        return shape.lengths().headMap(prefix.length()).keySet().stream()
                .anyMatch(length -> known.contains(Prefix.of(first, length)));
    }

    private boolean isGivenOut(Prefix prefix) {
        IpAddress first = prefix.first();
        return shape.registries().stream().anyMatch(block -> block.contains(first));
    }

    private Prefix within(Prefix block, int length) {
        return Prefix.of(Addresses.within(block, random), length);
    }

    private Prefix anyOf(List<Prefix> prefixes) {
        return prefixes.get(random.nextInt(prefixes.size()));
    }
}
