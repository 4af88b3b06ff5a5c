package instdep.parallelizer.fork;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The statements that start the shares of one reduction, hand them in and combine them. */
final class ShareCode {
  private final TaskState state;
  private final ParallelRegion region;
  private final Monoid monoid;
  private final String type;

  ShareCode(TaskState state, Monoid monoid, String type) {
    this.state = state;
    this.monoid = monoid;
    this.type = type;
    region = state.region;
  }

  String fill(String array) {
    String cast =
        Set.of("byte", "short", "char").contains(type) && monoid.identity().matches("-?1")
            ? "(" + type + ") "
            : "";
    return region.javaName("java.util.Arrays")
        + ".fill("
        + array
        + ", "
        + cast
        + region.qualify(monoid.identity())
        + ");";
  }

  List<String> elementwise(String total, String share) {
    String at = region.names.fresh("at");
    return block(
        "for (int " + at + " = 0; " + at + " < " + share + ".length; " + at + "++)",
        unlessIdentity(total + "[" + at + "]", share + "[" + at + "]"));
  }

  String combine(String total, String share) {
    return region.qualify(monoid.combine(total, share));
  }

  List<String> unlessIdentity(String total, String share) {
    String identity = monoid.startsAtZero() ? "0" : region.qualify(monoid.identity());
    String test =
        type.equals("boolean")
            ? (monoid.startsAtZero() ? share : "!" + share)
            : share + " != " + identity;
    return block("if (" + test + ")", List.of(combine(total, share)));
  }

  /** Has each task hand in its share, and runs the statements on each after the join. */
  void collect(String stem, String shareType, String value, String share, List<String> merge) {
    String all = region.names.fresh(stem + "Shares");
    String boxed =
        Primitives.is(shareType)
            ? region.javaName("java.lang." + Primitives.box(shareType))
            : shareType;
    state.setup.add("var " + all + " = " + region.forks + ".<" + boxed + ">shares();");
    state.endings.add(rank -> all + ".put(" + rank + ", " + value + ");");
    state.merges.add(
        lines(block("for (" + shareType + " " + share + " : " + all + ".values())", merge)));
  }

  List<String> block(String head, List<String> body) {
    List<String> lines = new ArrayList<>(List.of(head + " {"));
    body.forEach(line -> lines.add(region.file.indentUnit() + line));
    lines.add("}");
    return lines;
  }

  String lines(List<String> lines) {
    return String.join("\n" + region.file.indentOf(region.first()), lines);
  }
}
