package dev.rowgate.core.guard;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Finds every node of a parse tree by its fields. The library's visitors skip some clauses, and a check must not. */
final class ParseTree {
    private static final String LIBRARY = "net.sf.jsqlparser.";

    private ParseTree() {}

    static List<Object> nodes(Object root) {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        List<Object> nodes = new ArrayList<>(List.of(root));
        for (int i = 0; i < nodes.size(); i++) {
            children(nodes.get(i)).filter(Objects::nonNull).filter(seen::add).forEach(nodes::add);
        }
        return nodes;
    }

    static <T> List<T> only(Class<T> type, List<Object> nodes) {
        return nodes.stream().filter(type::isInstance).map(type::cast).toList();
    }

    private static Stream<?> children(Object node) {
        Stream<?> elements = Stream.empty();
        if (node instanceof Collection<?> collection) {
            elements = collection.stream();
        } else if (node instanceof Map<?, ?> map) {
            elements = map.entrySet().stream();
        } else if (node instanceof Map.Entry<?, ?> entry) {
            elements = Stream.of(entry.getKey(), entry.getValue());
        } else if (node instanceof Object[] array) {
            elements = Stream.of(array);
        }
        Stream<Object> fields = Stream.<Class<?>>iterate(node.getClass(), ParseTree::isNodeClass, Class::getSuperclass)
                .flatMap(type -> Stream.of(type.getDeclaredFields()))
                .filter(field -> !Modifier.isStatic(field.getModifiers()))
                .map(field -> valueOf(field, node));
        return Stream.concat(elements, fields);
    }

    /** The parser's own package holds only positions in the text. */
    private static boolean isNodeClass(Class<?> type) {
        return type != null
                && type.getName().startsWith(LIBRARY)
                && !type.getName().startsWith(LIBRARY + "parser.");
    }

    private static Object valueOf(Field field, Object node) {
        try {
            field.setAccessible(true);
            return field.get(node);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }
}
