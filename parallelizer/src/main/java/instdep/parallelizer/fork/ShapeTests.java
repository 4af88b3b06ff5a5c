package instdep.parallelizer.fork;

import instdep.api.Field;
import instdep.api.Need;
import instdep.frontend.attribution.Typing;
import instdep.frontend.symbols.FieldSymbol;
import instdep.parallelizer.syntax.Refusal;
import java.util.List;
import java.util.stream.Collectors;

/** Writes the tests of the needs on the shape of linked data. */
final class ShapeTests {
  private final ParallelRegion region;
  private final String node;

  private final String maxNodes;

  /** For light work, a test gives up on large data. */
  ShapeTests(ParallelRegion region, boolean isLight) {
    maxNodes = region.forks + (isLight ? ".FEW_NODES, " : ".ALL_NODES, ");
    this.region = region;
    this.node = region.names.fresh("it");
  }

  String tree(Need.Tree need, String roots) {
    return region.forks + ".isTree(" + maxNodes + roots + links(need.links()) + ")";
  }

  /** {@code root} is the first of the roots, and {@code roots} an array of all. */
  String separate(Need.Separate need, String root, String roots) {
    String parts =
        need.isOverElements()
            ? region.forks + ".elements(" + root + ")"
            : need.next()
                .map(next -> region.forks + ".chain(" + root + ", " + link(next) + ")")
                .orElse(roots);
    return need.otherPath()
        .map(
            other ->
                region.forks
                    + ".endApart("
                    + parts
                    + ", "
                    + need.links().size()
                    + links(need.links())
                    + links(other)
                    + ")")
        .orElseGet(
            () -> region.forks + ".areSeparate(" + maxNodes + parts + links(need.links()) + ")");
  }

  private String links(List<Field> links) {
    return links.stream()
        .map(link -> ",\n" + region.file.indentUnit().repeat(2) + link(link))
        .collect(Collectors.joining());
  }

  /** A field that the site cannot see is read by reflection. */
  private String link(Field link) {
    Typing typing = region.typing();
    var owner = typing.find(link.owner());
    FieldSymbol field = owner.map(type -> type.fields().get(link.name())).orElse(null);
    String name = typing.spell(link.owner()).orElse(null);
    if (field == null || field.isStatic() || name == null) {
      throw new Refusal(
          "testing for a tree takes the field " + link + ", which is not visible here");
    }
    return region.forks
        + (typing.canAccess(field, owner.orElseThrow().rawType())
            ? ".link(" + name + ".class, " + node + " -> " + node + "." + link.name() + ")"
            : ".hiddenLink(" + name + ".class, \"" + link.name() + "\")");
  }
}
