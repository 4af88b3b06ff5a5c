package instdep.parallelizer.fork;

import instdep.api.Field;
import instdep.api.Need;
import instdep.parallelizer.syntax.Snippets;
import java.util.List;

/** The shares of a field in any object, or of the elements of any array: a table by identity. */
final class TableShares {
  /**
   * Sends the reduction's updates to a task's variable, which copies of methods take as a
   * parameter.
   */
  interface Redirector {
    void redirect(String stem, String own, String parameterType, Redirect.Rewrite rewrite);
  }

  private final TaskState state;
  private final ParallelRegion region;
  private final Need.Reduction need;
  private final ShareCode code;
  private final Monoid monoid;
  private final String type;
  private final Redirector updates;

  TableShares(TaskState state, Need.Reduction need, ShareCode code, Redirector updates) {
    this.updates = updates;
    this.state = state;
    this.need = need;
    this.code = code;
    region = state.region;
    monoid = new Monoid(need);
    type = need.type();
  }

  void everyObject(Field field) {
    String owner = region.javaName(field.owner());
    String holder = region.names.fresh("it");
    String cell = region.names.fresh("cell");
    state.guard.validate(Snippets.parse("((" + owner + ") null)." + field.name()));
    TaskCopies around = region.within;
    if (monoid.startsAtZero()
        && need.accesses().stream().anyMatch(range -> Sweep.of(state, range).isPresent())) {
      String index = region.names.fresh("k");
      String element = region.forks + ".holder(" + holder + ", " + index + ")";
      String target =
          around == null
              ? "((" + owner + ") " + element + ")." + field.name()
              : around.outer(need) + ".apply(" + holder + ")[" + index + "]";
      table(
          field.name(),
          holder + " -> new " + type + "[" + region.forks + ".holders(" + holder + ")]",
          UpdateRewrites.fieldOfElement(state, UpdateRewrites.fieldOfAnyObject(field)),
          holder,
          cell,
          code.block(
              "for (int %s = 0; %s < %s.length; %s++)".formatted(index, index, cell, index),
              code.unlessIdentity(target, cell + "[" + index + "]")));
      return;
    }
    String total =
        around == null
            ? "((" + owner + ") " + holder + ")." + field.name()
            : around.outer(need) + ".apply(" + holder + ")[0]";
    table(
        field.name(),
        holder + " -> new " + type + "[] {" + region.qualify(monoid.identity()) + "}",
        UpdateRewrites.fieldOfAnyObject(field),
        holder,
        cell,
        code.unlessIdentity(total, cell + "[0]"));
  }

  void everyArray() {
    String row = region.names.fresh("row");
    String cells = region.names.fresh("cells");
    String array = "((" + type + "[]) " + row + ")";
    String made = "new " + type + "[" + array + ".length]";
    TaskCopies around = region.within;
    table(
        need.variable()
                .replaceAll("\\[.*", "")
                .replaceAll(".*\\.", "")
                .replaceAll("[^\\p{javaJavaIdentifierPart}]", "")
            + "Rows",
        row
            + " -> "
            + (monoid.startsAtZero()
                ? made
                : "{ var "
                    + cells
                    + " = "
                    + made
                    + "; "
                    + code.fill(cells)
                    + " return "
                    + cells
                    + "; }"),
        UpdateRewrites.elementOfAnyArray(),
        row,
        cells,
        code.elementwise(
            around == null ? array : around.outer(need) + ".apply(" + row + ")", cells));
  }

  /** A task keeps a share for each object or array that it gets to, in a table by identity. */
  private void table(
      String stem,
      String fresh,
      Redirect.Rewrite rewrite,
      String holder,
      String cells,
      List<String> merge) {
    String own = TaskState.unusedName(region, "own", stem);
    String table = region.forks + ".Table<" + type + "[]>";
    state.prologue.add("var " + own + " = " + region.forks + ".table(" + fresh + ");");
    updates.redirect(
        stem, own, "java.util.function.Function<java.lang.Object, " + type + "[]>", rewrite);
    String share = region.names.fresh("share");
    List<String> each = code.block(share + ".forEach((" + holder + ", " + cells + ") ->", merge);
    each.set(each.size() - 1, "});");
    code.collect(stem, table, own, share, each);
    // The tables of several fields hold the same objects, and count once.
    if (!state.cells.contains(region.forks + ".tableSize()")) {
      state.cells.add(region.forks + ".tableSize()");
    }
  }
}
