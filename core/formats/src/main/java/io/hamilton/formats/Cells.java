package io.hamilton.formats;

/** Helpers for the text of a cell. */
final class Cells {
    private static final int SHOWN_CHARS = 60;

    private Cells() {}

    /** Strips spaces, after making no-break ones plain. */
    static String trim(String cell) {
        return withoutMark(cell).replace('\u00a0', ' ').replace('\u202f', ' ').strip();
    }

    /** Drops the byte-order mark that starts a line where files were joined. */
    static String withoutMark(String text) {
        return text.startsWith("\ufeff") ? text.substring(1) : text;
    }

    static boolean hasDigit(String cell) {
        return cell.chars().anyMatch(Character::isDigit);
    }

    static String shorten(String cell) {
        return cell.length() <= SHOWN_CHARS ? cell : cell.substring(0, SHOWN_CHARS) + "...";
    }
}
