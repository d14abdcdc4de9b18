package io.hamilton.formats;

/** A file ends in the middle of a character, as it may whenever its writer has flushed a full buffer. */
final class CutCharacterException extends FormatException {
    private static final long serialVersionUID = 1;

    CutCharacterException(String file, long line) {
        super(file, line, "it ends in the middle of a character; wait for its writer, or set the encoding");
    }
}
