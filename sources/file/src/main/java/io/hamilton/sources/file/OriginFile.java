package io.hamilton.sources.file;

import io.hamilton.formats.Input;

/**
 * A file in an {@link Origin}.
 *
 * @param path its path below the origin's folder, with {@code /} between the parts
 * @param revision any text that changes when the content does, such as an ETag
 */
public record OriginFile(String path, String revision, Input input) {}
