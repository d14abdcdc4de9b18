package io.hamilton.formats;

/** One value of a file is bad, and those after it can still be read. */
public final class MalformedValueException extends FormatException {
    private static final long serialVersionUID = 1;

    private final String text;

    public MalformedValueException(String file, long line, String reason, String text) {
        super(file, line, reason);
        this.text = text;
    }

    /** The bad line, or for CSV its cells as a JSON array. */
    public String text() {
        return text;
    }
}
