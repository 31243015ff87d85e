package dev.rowgate.core.codec;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.regex.Pattern;

/** Reads numbers from JSON numbers, numeric strings and booleans, never by way of a narrower type. */
final class Numbers {
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(\\d{1,400}\\.?\\d{0,400}|\\.\\d{1,400})([eE][+-]?\\d{1,4})?");
    private static final int MOST_DIGITS = 65;
    private static final BigInteger LEAST_INTEGER = BigInteger.valueOf(Long.MIN_VALUE);

    private Numbers() {}

    /** A number that MySQL reads exactly. The bound also keeps 1e999999999 from being written out. */
    static BigDecimal exact(JsonNode json) {
        BigDecimal number = parse(json);
        BigDecimal bare = number.stripTrailingZeros();
        if ((long) bare.precision() - bare.scale() > MOST_DIGITS
                || bare.scale() > MOST_DIGITS
                || bare.precision() > MOST_DIGITS) {
            throw new BadValue("out of range");
        }
        return number.scale() < 0 || number.scale() > MOST_DIGITS || number.precision() > MOST_DIGITS
                ? bare.setScale(Math.max(0, bare.scale()))
                : number;
    }

    static BigDecimal withScale(JsonNode json, int scale) {
        BigDecimal number = exact(json);
        if (number.scale() > scale && number.stripTrailingZeros().scale() > scale) {
            throw new BadValue(scale == 0 ? "expected a whole number" : "more than " + scale + " decimal places");
        }
        return number.scale() > scale ? number.setScale(scale) : number;
    }

    /** MySQL would turn 24 into 2024. */
    static BigDecimal year(JsonNode json) {
        BigDecimal year = withScale(json, 0);
        if (year.signum() > 0 && year.compareTo(BigDecimal.valueOf(100)) < 0) {
            throw new BadValue("expected a year from 1901 to 2155");
        }
        return year;
    }

    static BigDecimal bits(JsonNode json, long width) {
        BigDecimal number = withScale(json, 0);
        if (number.signum() < 0 || number.toBigInteger().bitLength() > width) {
            throw new BadValue("out of range for " + width + " bits");
        }
        return number;
    }

    static double approximate(JsonNode json) {
        BigDecimal number = parse(json);
        return checked(number, Double.parseDouble(number.toString()));
    }

    static float single(JsonNode json) {
        BigDecimal number = parse(json);
        return (float) checked(number, Float.parseFloat(number.toString()));
    }

    /** MySQL keeps a JSON number as a 64-bit integer or as a double. */
    static boolean survivesInJson(JsonNode number) {
        if (number.isIntegralNumber()
                && number.bigIntegerValue().compareTo(LEAST_INTEGER) >= 0
                && number.bigIntegerValue().bitLength() <= Long.SIZE) {
            return true;
        }
        BigDecimal sent = number.decimalValue().stripTrailingZeros();
        double stored = Double.parseDouble(sent.toString());
        return Double.isFinite(stored)
                && (new BigDecimal(stored)
                                        .round(new MathContext(sent.precision(), RoundingMode.HALF_EVEN))
                                        .compareTo(sent)
                                == 0
                        || new BigDecimal(NumberOutput.toString(stored, true)).compareTo(sent) == 0);
    }

    private static double checked(BigDecimal sent, double nearest) {
        if (Double.isInfinite(nearest) || (nearest == 0 && sent.signum() != 0)) {
            throw new BadValue("out of range");
        }
        return nearest;
    }

    private static BigDecimal parse(JsonNode json) {
        if (json.isNumber()) {
            return json.decimalValue();
        }
        String text = json.isContainerNode() ? "" : json.asText().strip();
        if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
            return text.equalsIgnoreCase("true") ? BigDecimal.ONE : BigDecimal.ZERO;
        } else if (!NUMBER.matcher(text).matches()) {
            throw new BadValue("expected a number");
        }
        return new BigDecimal(text);
    }
}
