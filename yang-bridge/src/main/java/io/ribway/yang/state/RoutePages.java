package io.ribway.yang.state;

import io.ribway.control.state.RouteState;
import io.ribway.control.state.RouterState;
import io.ribway.fib.ip.Prefix;
import io.ribway.yang.schema.SchemaNode;
import io.ribway.yang.tree.Branch;
import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** The routes of a RIB, of which only a page is in memory at a time. */
final class RoutePages implements Iterator<Branch> {
    /** Small enough not to hold up the control thread. */
    private static final int PAGE_PREFIXES = 1000;

    private final RouterState router;
    private final String rib;
    private final SchemaNode route;
    private Iterator<RouteState> page = Collections.emptyIterator();
    private @Nullable Prefix last;
    private boolean ended;

    RoutePages(RouterState router, String rib, SchemaNode route) {
        this.router = router;
        this.rib = rib;
        this.route = route;
    }

    @Override
    public boolean hasNext() {
        if (!ended && !page.hasNext()) {
            page = router.routes(rib, null, last, PAGE_PREFIXES).iterator();
            ended = !page.hasNext();
        }
        return !ended;
    }

    @Override
    public Branch next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        RouteState state = page.next();
        last = state.prefix();
        return RouteTree.inRib(route, state);
    }
}
