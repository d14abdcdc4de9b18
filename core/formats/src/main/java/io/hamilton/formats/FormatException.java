package io.hamilton.formats;

import java.io.IOException;

/** A file cannot be read. The message says where and why, and is fit to show to a user. */
public class FormatException extends IOException {
    private static final long serialVersionUID = 1;

    public FormatException(String file, String reason) {
        super("Cannot read " + file + ": " + reason);
    }

    public FormatException(String file, long line, String reason) {
        this(file + ", line " + line, reason);
    }
}
