package io.hamilton.streams.error;

/** A setting or the shape of a pipeline is wrong. Trying again will not help until it is changed. */
public final class ConfigurationException extends HamiltonException {
    public ConfigurationException(String message) {
        super(message);
    }

    public ConfigurationException(String message, Throwable cause) {
        super(message, cause);
    }
}
