package io.hamilton.streams.data;

import java.math.BigDecimal;
import java.math.MathContext;

/** Arithmetic on the numbers of a row. Whole numbers stay whole and never overflow; division gives a fraction. */
enum Arithmetic {
    PLUS("+"),
    MINUS("-"),
    TIMES("*"),
    DIVIDE("/"),
    MODULO("%");

    final String symbol;

    Arithmetic(String symbol) {
        this.symbol = symbol;
    }

    Number apply(Number a, Number b) {
        if ((this == DIVIDE || this == MODULO) && Numbers.compare(b, 0L) == 0) {
            throw new ArithmeticException("Cannot divide " + a + " by zero");
        }
        if (a instanceof Long x && b instanceof Long y && this != DIVIDE) {
            try {
                return onLongs(x, y);
            } catch (ArithmeticException overflow) {
                return onDecimals(BigDecimal.valueOf(x), BigDecimal.valueOf(y)).toBigInteger();
            }
        }
        if ((Numbers.isBig(a) || Numbers.isBig(b)) && Numbers.isFinite(a) && Numbers.isFinite(b)) {
            return onDecimals(Numbers.toDecimal(a), Numbers.toDecimal(b));
        }
        return onDoubles(a.doubleValue(), b.doubleValue());
    }

    private long onLongs(long a, long b) {
        return switch (this) {
            case PLUS -> Math.addExact(a, b);
            case MINUS -> Math.subtractExact(a, b);
            case TIMES -> Math.multiplyExact(a, b);
            case DIVIDE -> a / b;
            case MODULO -> a % b;
        };
    }

    private double onDoubles(double a, double b) {
        return switch (this) {
            case PLUS -> a + b;
            case MINUS -> a - b;
            case TIMES -> a * b;
            case DIVIDE -> a / b;
            case MODULO -> a % b;
        };
    }

    private BigDecimal onDecimals(BigDecimal a, BigDecimal b) {
        // Bounded, because 1e999999999 + 1 would otherwise take gigabytes.
        MathContext wide = new MathContext(2000);
        return switch (this) {
            case PLUS -> a.add(b, wide);
            case MINUS -> a.subtract(b, wide);
            case TIMES -> a.multiply(b, wide);
            case DIVIDE -> a.divide(b, MathContext.DECIMAL128);
            case MODULO -> a.remainder(b, wide);
        };
    }
}
