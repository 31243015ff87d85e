package dev.rowgate.core.sql;

/** A piece of SQL text, exactly as written. */
public record SqlToken(Type type, String text) {
    public enum Type {
        WORD,
        STRING,
        QUOTED_NAME,
        /** A name in double braces, which stands for a value. */
        SYMBOL,
        SPACE,
        COMMENT,
        /** The opening of a version comment. MySQL runs what follows it, so that is read as SQL too. */
        VERSION_MARK,
        PUNCTUATION
    }

    public boolean is(String wordOrPunctuation) {
        return (type == Type.WORD || type == Type.PUNCTUATION) && text.equalsIgnoreCase(wordOrPunctuation);
    }

    public boolean isName() {
        return type == Type.WORD || type == Type.QUOTED_NAME;
    }

    public boolean isSignificant() {
        return type != Type.SPACE && type != Type.COMMENT && type != Type.VERSION_MARK;
    }

    /** What a string or name stands for, by MySQL's rules. */
    public String unquoted() {
        if (type == Type.SYMBOL) {
            return text.substring(2, text.length() - 2).strip();
        } else if (type != Type.STRING && type != Type.QUOTED_NAME) {
            return text;
        }
        char close = text.charAt(text.length() - 1);
        StringBuilder value = new StringBuilder();
        int at = 1;
        while (at < text.length() - 1) {
            char c = text.charAt(at++);
            if (c == '\\' && type == Type.STRING) {
                value.append(unescape(text.charAt(at++)));
            } else {
                value.append(c);
                at += c == close ? 1 : 0;
            }
        }
        return value.toString();
    }

    private static String unescape(char escaped) {
        return switch (escaped) {
            case '0' -> "\0";
            case 'b' -> "\b";
            case 'n' -> "\n";
            case 'r' -> "\r";
            case 't' -> "\t";
            case 'Z' -> "\u001a";
            case '%', '_' -> "\\" + escaped;
            default -> String.valueOf(escaped);
        };
    }
}
