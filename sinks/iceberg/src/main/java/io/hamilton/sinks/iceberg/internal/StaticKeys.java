package io.hamilton.sinks.iceberg.internal;

import java.util.Map;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;

/** Gives Glue and S3 the same keys. Iceberg has properties for S3's keys, but takes Glue's only from such a class. */
public final class StaticKeys implements AwsCredentialsProvider {
    public static final String ACCESS_KEY_ID = "access-key-id";
    public static final String SECRET_ACCESS_KEY = "secret-access-key";
    public static final String SESSION_TOKEN = "session-token";

    private final AwsCredentials credentials;

    private StaticKeys(AwsCredentials credentials) {
        this.credentials = credentials;
    }

    /** Iceberg calls this with the properties under {@code client.credentials-provider.}. */
    public static StaticKeys create(Map<String, String> properties) {
        String id = properties.get(ACCESS_KEY_ID);
        String secret = properties.get(SECRET_ACCESS_KEY);
        String token = properties.get(SESSION_TOKEN);
        return new StaticKeys(
                token == null
                        ? AwsBasicCredentials.create(id, secret)
                        : AwsSessionCredentials.create(id, secret, token));
    }

    @Override
    public AwsCredentials resolveCredentials() {
        return credentials;
    }
}
