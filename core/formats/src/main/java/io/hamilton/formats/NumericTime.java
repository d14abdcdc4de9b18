package io.hamilton.formats;

/** What a time that is written as a bare number means. */
public enum NumericTime {
    EPOCH_SECONDS,
    EPOCH_MILLIS,
    EPOCH_MICROS,
    EPOCH_NANOS,
    /** {@code 20240131}, {@code 202401310930} or {@code 20240131093000}. */
    COMPACT_DATE,
    /** Days since 30 December 1899, as spreadsheets count: {@code 45322.5} is noon on 31 January 2024. */
    SPREADSHEET_DAYS
}
