package io.hamilton.formats;

/** Helpers for the text of a cell. */
final class Cells {
    private static final int SHOWN_CHARS = 60;

    private Cells() {}

    /** Strips spaces, after making no-break ones plain. */
    static String trim(String cell) {
        return cell.replace('\u00a0', ' ').replace('\u202f', ' ').strip();
    }

    static boolean hasDigit(String cell) {
        return cell.chars().anyMatch(Character::isDigit);
    }

    static String shorten(String cell) {
        return cell.length() <= SHOWN_CHARS ? cell : cell.substring(0, SHOWN_CHARS) + "...";
    }
}
