package io.ribway.fib.table;

import io.ribway.fib.ip.IpAddress;
import io.ribway.fib.ip.Prefix;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Longest match by its definition: what the fast tables are judged by. */
final class PlainTable {
    private final Map<Prefix, Integer> values = new LinkedHashMap<>();

    int put(Prefix prefix, int value) {
        return Objects.requireNonNullElse(values.put(prefix, value), TableWriter.NO_MATCH);
    }

    int remove(Prefix prefix) {
        return Objects.requireNonNullElse(values.remove(prefix), TableWriter.NO_MATCH);
    }

    int get(Prefix prefix) {
        return values.getOrDefault(prefix, TableWriter.NO_MATCH);
    }

    List<Prefix> prefixes() {
        return List.copyOf(values.keySet());
    }

    int lookup(IpAddress address) {
        for (int length = address.family().bits(); length >= 0; length--) {
            int value = get(Prefix.of(address, length));
            if (value != TableWriter.NO_MATCH) {
                return value;
            }
        }
        return TableWriter.NO_MATCH;
    }
}
