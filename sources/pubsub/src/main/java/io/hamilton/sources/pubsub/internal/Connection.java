package io.hamilton.sources.pubsub.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.google.api.gax.core.CredentialsProvider;
import com.google.api.gax.core.FixedCredentialsProvider;
import com.google.api.gax.core.NoCredentialsProvider;
import com.google.api.gax.grpc.GrpcTransportChannel;
import com.google.api.gax.retrying.RetrySettings;
import com.google.api.gax.rpc.ApiException;
import com.google.api.gax.rpc.FixedTransportChannelProvider;
import com.google.api.gax.rpc.TransportChannelProvider;
import com.google.auth.Credentials;
import com.google.auth.oauth2.GoogleCredentials;
import com.google.auth.oauth2.ServiceAccountCredentials;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.hamilton.streams.error.ConfigurationException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One gRPC channel to Pub/Sub or an emulator, and the credentials to use on it. */
public record Connection(String address, ManagedChannel channel, CredentialsProvider credentials)
        implements AutoCloseable {
    private static final String GOOGLE = "pubsub.googleapis.com:443";
    private static final String SCOPE = "https://www.googleapis.com/auth/pubsub";

    public static Connection open(
            @Nullable String endpoint, @Nullable String emulator, @Nullable Credentials credentials) {
        String plain = emulator == null && endpoint == null ? System.getenv("PUBSUB_EMULATOR_HOST") : emulator;
        if (plain != null && !plain.isBlank()) {
            String address = plain.replaceFirst("^http://", "");
            return new Connection(address, channelTo(address).usePlaintext().build(), NoCredentialsProvider.create());
        }
        String address = requireNonNullElse(endpoint, GOOGLE);
        Credentials chosen = credentials == null ? applicationDefault() : credentials;
        return new Connection(address, channelTo(address).build(), FixedCredentialsProvider.create(scoped(chosen)));
    }

    public static Credentials serviceAccount(String json) {
        try {
            return ServiceAccountCredentials.fromStream(new ByteArrayInputStream(json.getBytes(UTF_8)));
        } catch (IOException | RuntimeException e) {
            // The parser's message may quote the key, so it is left out.
            throw new ConfigurationException(
                    "Cannot read serviceAccountJson: it is not a service account's key; pass the key file's whole text");
        }
    }

    /** Three attempts in quick succession. */
    public static RetrySettings briefRetries(Duration attemptTimeout) {
        return RetrySettings.newBuilder()
                .setMaxAttempts(3)
                .setInitialRetryDelayDuration(Duration.ofMillis(50))
                .setRetryDelayMultiplier(4)
                .setMaxRetryDelayDuration(Duration.ofMillis(200))
                .setInitialRpcTimeoutDuration(attemptTimeout)
                .setMaxRpcTimeoutDuration(attemptTimeout)
                // Google's publisher refuses less than 10 seconds.
                .setTotalTimeoutDuration(attemptTimeout.plusSeconds(10))
                .build();
    }

    /** The status and its root cause, which is where gRPC puts a refused connection or a failed sign-in. */
    public static String reason(Throwable failure) {
        Throwable status = failure;
        while (status instanceof ApiException && status.getCause() != null) {
            status = status.getCause();
        }
        Throwable root = status;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return status.getMessage() + (status.getCause() == null ? "" : " (" + root.getMessage() + ")");
    }

    public TransportChannelProvider transport() {
        return FixedTransportChannelProvider.create(GrpcTransportChannel.create(channel));
    }

    @Override
    public void close() {
        channel.shutdownNow();
    }

    private static ManagedChannelBuilder<?> channelTo(String address) {
        return ManagedChannelBuilder.forTarget(address)
                .maxInboundMessageSize(20 << 20)
                .keepAliveTime(5, TimeUnit.MINUTES);
    }

    private static Credentials scoped(Credentials credentials) {
        return credentials instanceof GoogleCredentials google && google.createScopedRequired()
                ? google.createScoped(SCOPE)
                : credentials;
    }

    private static Credentials applicationDefault() {
        try {
            return GoogleCredentials.getApplicationDefault();
        } catch (IOException e) {
            throw new ConfigurationException(
                    "Cannot find Google credentials; set serviceAccountJson or GOOGLE_APPLICATION_CREDENTIALS", e);
        }
    }
}
