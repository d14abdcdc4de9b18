package io.hamilton.sources.file;

import io.hamilton.formats.FormatException;
import io.hamilton.formats.Input;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A folder on disk. */
final class LocalOrigin implements Origin {
    private final Path root;

    LocalOrigin(Path root) {
        this.root = root.toAbsolutePath().normalize();
    }

    @Override
    public String name() {
        return root.toString();
    }

    @Override
    public void open() throws FormatException {
        if (!Files.exists(root)) {
            throw new FormatException(name(), "there is no such folder");
        }
    }

    @Override
    public List<OriginFile> list() throws IOException {
        List<OriginFile> files = new ArrayList<>();
        Files.walkFileTree(root, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes facts) {
                if (facts.isRegularFile()) {
                    Path below = file.equals(root) ? file.getFileName() : root.relativize(file);
                    files.add(new OriginFile(
                            below.toString().replace(File.separatorChar, '/'),
                            facts.size() + "@" + facts.lastModifiedTime(),
                            Input.of(file)));
                }
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException failure) throws FormatException {
                // A writer's temporary file has just been renamed, or a link leads back to a folder above.
                if (failure instanceof NoSuchFileException || failure instanceof FileSystemLoopException) {
                    return FileVisitResult.CONTINUE;
                }
                throw new FormatException(file.toString(), "it cannot be listed (" + failure + ")");
            }
        });
        return files;
    }
}
