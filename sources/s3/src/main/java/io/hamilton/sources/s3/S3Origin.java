package io.hamilton.sources.s3;

import io.hamilton.sources.file.Origin;
import io.hamilton.sources.file.OriginFile;
import io.hamilton.sources.s3.internal.S3Folder;
import java.io.IOException;
import java.util.List;

/** A folder in an S3 bucket, for a {@code FileSource} to read. It needs {@code s3:ListBucket} and {@code s3:GetObject}. */
public final class S3Origin implements Origin {
    private final S3Folder folder;
    private final int pageSize;

    S3Origin(S3Bucket bucket, String folder, int pageSize) {
        this.folder = new S3Folder(bucket.name(), folder, bucket::newClient);
        this.pageSize = pageSize;
    }

    /** {@code folder} is a path such as {@code events/orders}, or empty for the whole bucket. */
    public static S3Origin of(S3Bucket bucket, String folder) {
        return new S3Origin(bucket, folder, S3Folder.PAGE_SIZE);
    }

    @Override
    public String name() {
        return folder.name();
    }

    @Override
    public void open() throws IOException {
        folder.open();
    }

    @Override
    public List<OriginFile> list() throws IOException {
        return folder.list("", pageSize);
    }

    @Override
    public void close() {
        folder.close();
    }
}
