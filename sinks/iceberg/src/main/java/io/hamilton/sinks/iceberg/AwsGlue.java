package io.hamilton.sinks.iceberg;

import io.hamilton.sinks.iceberg.internal.StaticKeys;
import io.hamilton.streams.error.ConfigurationException;
import java.util.HashMap;
import java.util.Map;
import org.apache.iceberg.CatalogProperties;
import org.apache.iceberg.CatalogUtil;
import org.apache.iceberg.aws.AwsClientProperties;
import org.apache.iceberg.aws.AwsProperties;
import org.apache.iceberg.aws.HttpClientProperties;
import org.apache.iceberg.aws.s3.S3FileIOProperties;
import org.apache.iceberg.catalog.Catalog;

/** An AWS Glue catalog whose tables lie in S3. What is not set comes from the AWS SDK's usual places. Immutable. */
public final class AwsGlue {
    private static final String KEYS = AwsClientProperties.CLIENT_CREDENTIALS_PROVIDER;

    private final Map<String, String> properties;

    private AwsGlue(Map<String, String> properties) {
        this.properties = Map.copyOf(properties);
    }

    /** A catalog that puts new tables under an S3 URI, such as {@code s3://bucket/warehouse}. */
    public static AwsGlue warehouse(String s3Uri) {
        if (!s3Uri.matches("s3[an]?://[^/@:]+(/.*)?")) {
            throw new ConfigurationException("Cannot use the Glue warehouse: write it as s3://bucket/folder");
        }
        return new AwsGlue(Map.of(
                CatalogProperties.WAREHOUSE_LOCATION,
                s3Uri,
                HttpClientProperties.CLIENT_TYPE,
                HttpClientProperties.CLIENT_TYPE_URLCONNECTION));
    }

    public AwsGlue withRegion(String region) {
        return withProperty(AwsClientProperties.CLIENT_REGION, region);
    }

    /** Signs with these keys, rather than those of the environment, a profile or a role. */
    public AwsGlue withCredentials(String accessKeyId, String secretAccessKey) {
        if (accessKeyId.isBlank() || secretAccessKey.isBlank()) {
            throw new ConfigurationException("Cannot use a blank AWS key; give both, or leave withCredentials out");
        }
        return withProperty(KEYS, StaticKeys.class.getName())
                .withProperty(KEYS + "." + StaticKeys.ACCESS_KEY_ID, accessKeyId)
                .withProperty(KEYS + "." + StaticKeys.SECRET_ACCESS_KEY, secretAccessKey);
    }

    /** Signs with temporary keys. */
    public AwsGlue withCredentials(String accessKeyId, String secretAccessKey, String sessionToken) {
        return withCredentials(accessKeyId, secretAccessKey)
                .withProperty(KEYS + "." + StaticKeys.SESSION_TOKEN, sessionToken);
    }

    /** Uses private endpoints, or stand-ins for the services. The bucket then goes into the path, not the host name. */
    public AwsGlue withEndpoints(String glueUrl, String s3Url) {
        return withProperty(AwsProperties.GLUE_CATALOG_ENDPOINT, plain(glueUrl))
                .withProperty(S3FileIOProperties.ENDPOINT, plain(s3Url))
                .withProperty(S3FileIOProperties.PATH_STYLE_ACCESS, "true");
    }

    /** Sets any property of Iceberg's {@code GlueCatalog} or {@code S3FileIO}, such as {@code glue.id}. */
    public AwsGlue withProperty(String name, String value) {
        Map<String, String> more = new HashMap<>(properties);
        more.put(name, value);
        return new AwsGlue(more);
    }

    private static String plain(String url) {
        if (!url.matches("https?://[\\w.\\[\\]:-]+(/[\\w./~-]*)?")) {
            throw new ConfigurationException(
                    "Cannot use the endpoint: it is not a plain http or https URL; give one such as https://host");
        }
        return url;
    }

    Catalog connect() {
        return CatalogUtil.loadCatalog(CatalogUtil.ICEBERG_CATALOG_GLUE, "glue", properties, null);
    }

    @Override
    public String toString() {
        return "AwsGlue[" + properties.get(CatalogProperties.WAREHOUSE_LOCATION) + "]";
    }
}
