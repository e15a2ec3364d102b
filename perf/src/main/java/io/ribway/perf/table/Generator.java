package io.ribway.perf.table;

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
    private final Shape shape;
    private final Random random;
    private final List<Prefix> made = new ArrayList<>();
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
            Prefix block = block(shorter);
            Prefix next = Prefix.of(Addresses.within(block, random), length);
            // Splitting a block gives both halves, so a run starts at the first of two siblings.
            next = Prefix.of(
                    Prefix.of(next.first(), Math.max(length - 1, block.length()))
                            .first(),
                    length);
            do {
                if (known.add(next)) {
                    made.add(next);
                }
                next = Prefix.of(Addresses.after(next), length);
            } while (made.size() < size && block.contains(next.first()) && random.nextDouble() < shape.runGoesOn());
        }
    }

    private Prefix block(int shorter) {
        if (shorter > 0 && random.nextDouble() < shape.covered()) {
            return made.get(random.nextInt(shorter));
        }
        if (!made.isEmpty() && random.nextDouble() < shape.near()) {
            return Prefix.of(made.get(random.nextInt(made.size())).first(), shape.neighbourhood());
        }
        return shape.registries().get(random.nextInt(shape.registries().size()));
    }
}
