package io.ribway.yang;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A mutable data tree that knows no schema, so that it can be made wrong and then written in both encodings. */
final class Sample {
    String module;
    String name;
    boolean listEntry;
    /** Null unless this is a leaf. */
    JsonElement value;

    final List<Sample> children = new ArrayList<>();

    private Sample(String module, String name) {
        this.module = module;
        this.name = name;
    }

    static Sample parse(String json) {
        return of("", "", JsonParser.parseString(json));
    }

    private static Sample of(String parentModule, String member, JsonElement json) {
        int colon = member.indexOf(':');
        Sample node = new Sample(colon < 0 ? parentModule : member.substring(0, colon), member.substring(colon + 1));
        if (!json.isJsonObject()) {
            node.value = json;
            return node;
        }
        json.getAsJsonObject().asMap().forEach((name, child) -> {
            boolean list = child instanceof JsonArray array && array.get(0).isJsonObject();
            for (JsonElement item : list ? child.getAsJsonArray().asList() : List.of(child)) {
                node.children.add(of(node.module, name, item));
                node.children.getLast().listEntry = list;
            }
        });
        return node;
    }

    Sample copy() {
        Sample copy = new Sample(module, name);
        copy.listEntry = listEntry;
        copy.value = value;
        children.forEach(child -> copy.children.add(child.copy()));
        return copy;
    }

    /** This node and all below it. */
    Stream<Sample> all() {
        return Stream.concat(Stream.of(this), children.stream().flatMap(Sample::all));
    }

    String text(Encoding encoding) {
        return encoding == Encoding.JSON ? json() : xmlChildren();
    }

    private String json() {
        if (value != null) {
            return value.toString();
        }
        StringJoiner members = new StringJoiner(",\n", "{", "}");
        Map<String, StringJoiner> lists = new LinkedHashMap<>();
        for (Sample child : children) {
            String member = "\"" + (child.module.equals(module) ? "" : child.module + ":") + child.name + "\":";
            if (child.listEntry) {
                lists.computeIfAbsent(member, _ -> new StringJoiner(",\n", member + "[", "]"))
                        .add(child.json());
            } else {
                members.add(member + child.json());
            }
        }
        lists.values().forEach(list -> members.add(list.toString()));
        return members.toString();
    }

    private String xmlChildren() {
        return children.stream().map(Sample::xml).collect(Collectors.joining());
    }

    private String xml() {
        Map<String, String> namespaces = Configs.SCHEMA.modules().namespaces();
        String start = "<" + name + " xmlns=\"" + namespaces.get(module) + "\"";
        if (value == null) {
            return start + ">\n" + xmlChildren() + "</" + name + ">\n";
        }
        String text = value.isJsonPrimitive() ? value.getAsString() : "";
        String prefix = text.substring(0, Math.max(0, text.indexOf(':')));
        if (namespaces.containsKey(prefix)) {
            start += " xmlns:" + prefix + "=\"" + namespaces.get(prefix) + "\"";
        }
        return start + ">" + text.replace("&", "&amp;").replace("<", "&lt;") + "</" + name + ">\n";
    }
}
