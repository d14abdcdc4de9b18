package io.hamilton.sources.s3;

import io.hamilton.streams.error.ConfigurationException;
import java.net.URI;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;

/** An S3 bucket and how to reach it. What is not set comes from the AWS SDK's environment and profile. Immutable. */
public final class S3Bucket {
    private final String name;
    private final @Nullable Region region;
    private final @Nullable AwsCredentialsProvider credentials;
    private final @Nullable URI endpoint;

    private S3Bucket(
            String name,
            @Nullable Region region,
            @Nullable AwsCredentialsProvider credentials,
            @Nullable URI endpoint) {
        this.name = name;
        this.region = region;
        this.credentials = credentials;
        this.endpoint = endpoint;
    }

    public static S3Bucket of(String name) {
        if (!name.matches("[\\w.-]+")) {
            throw new ConfigurationException(
                    "Cannot use the bucket: it is not a plain name; leave out s3:// and any folder");
        }
        return new S3Bucket(name, null, null, null);
    }

    /** A region such as {@code eu-west-1}. */
    public S3Bucket withRegion(String id) {
        return new S3Bucket(name, Region.of(id), credentials, endpoint);
    }

    public S3Bucket withCredentials(String accessKeyId, String secretAccessKey) {
        return withCredentials(StaticCredentialsProvider.create(
                AwsBasicCredentials.create(accessKeyId.strip(), secretAccessKey.strip())));
    }

    /** Any other credentials, such as those of a role. The provider is never closed. */
    @SuppressWarnings("UnnecessaryMethodReference") // it keeps the SDK from closing the provider with a client
    public S3Bucket withCredentials(AwsCredentialsProvider provider) {
        return new S3Bucket(name, region, provider::resolveCredentials, endpoint);
    }

    /** The URL of another server that speaks S3. The bucket is then named in the path of each request. */
    public S3Bucket withEndpoint(String url) {
        if (!url.matches("https?://[\\w.\\[\\]:-]+(/[\\w./~-]*)?")) {
            throw new ConfigurationException(
                    "Cannot use the endpoint: it is not a plain http or https URL; give one such as https://host");
        }
        return new S3Bucket(name, region, credentials, URI.create(url));
    }

    public String name() {
        return name;
    }

    /** Returns a new client with these settings, which the caller closes. */
    public S3Client newClient() {
        S3ClientBuilder client = S3Client.builder().httpClientBuilder(UrlConnectionHttpClient.builder());
        if (region != null) {
            client.region(region);
        }
        if (credentials != null) {
            client.credentialsProvider(credentials);
        }
        if (endpoint != null) {
            // Other servers seldom have a host name for each bucket, and many do not know trailing checksums.
            client.endpointOverride(endpoint)
                    .forcePathStyle(true)
                    .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED);
        }
        return client.build();
    }
}
