package io.hamilton.streams.state;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Reads a range in growing pages, so that a short loop is cheap and a long one needs little memory. */
final class PagedScan<V> implements Iterator<Store.Entry<V>> {
    private static final int FIRST_PAGE = 16;
    private static final int LARGEST_PAGE = 1024;

    private final Store<V> store;
    private @Nullable KeyRange rest;
    private Iterator<Store.Entry<V>> page = Collections.emptyIterator();
    private int pageSize = FIRST_PAGE;

    PagedScan(Store<V> store, KeyRange range) {
        this.store = store;
        this.rest = range;
    }

    @Override
    public boolean hasNext() {
        if (!page.hasNext() && rest != null) {
            List<Store.Entry<V>> entries = store.scan(rest, pageSize);
            rest = entries.size() < pageSize
                    ? null
                    : rest.after(entries.get(pageSize - 1).key());
            page = entries.iterator();
            pageSize = Math.min(pageSize * 4, LARGEST_PAGE);
        }
        return page.hasNext();
    }

    @Override
    public Store.Entry<V> next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return page.next();
    }
}
