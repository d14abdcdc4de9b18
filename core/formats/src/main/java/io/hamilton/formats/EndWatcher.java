package io.hamilton.formats;

import java.io.IOException;
import java.io.Reader;

/** Notes when a parser has asked for more text than there is, which it does only to finish a record that has no end. */
final class EndWatcher extends Reader {
    private final Reader text;
    private boolean ended;
    private char last;

    EndWatcher(Reader text) {
        this.text = text;
    }

    boolean endedInMidLine() {
        return ended && last != '\n' && last != '\r';
    }

    boolean ended() {
        return ended;
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        int count = text.read(target, offset, length);
        if (count > 0) {
            last = target[offset + count - 1];
        }
        ended = count < 0;
        return count;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}
