package io.hamilton.merge.rules;

import static java.util.Objects.requireNonNullElse;

import java.text.Normalizer.Form;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Brings a value, as text, into the form in which it is compared. What the entity holds is not changed by it. */
public final class Normalizer {
    private static final Pattern NOT_ALPHANUMERIC = Pattern.compile("[^\\p{L}\\p{M}\\p{N}]+");

    public static final Normalizer TRIM = new Normalizer("trim", String::strip);
    public static final Normalizer LOWERCASE = new Normalizer("lowercase", text -> text.toLowerCase(Locale.ROOT));

    /** Keeps letters and digits only, with their case folded. */
    public static final Normalizer ALPHANUMERIC = new Normalizer(
            "alphanumeric",
            text -> NOT_ALPHANUMERIC
                    .matcher(java.text.Normalizer.normalize(text, Form.NFKC)
                            .toUpperCase(Locale.ROOT)
                            .toLowerCase(Locale.ROOT))
                    .replaceAll(""));

    private final String name;
    private final UnaryOperator<String> function;

    private Normalizer(String name, UnaryOperator<String> function) {
        this.name = name;
        this.function = function;
    }

    /** A function of your own. Change its name when you change what it does: that is how the merge notices. */
    public static Normalizer of(String name, UnaryOperator<String> function) {
        return new Normalizer("function " + name, function);
    }

    public String apply(String text) {
        return requireNonNullElse(function.apply(text), "");
    }

    @Override
    public String toString() {
        return name;
    }
}
