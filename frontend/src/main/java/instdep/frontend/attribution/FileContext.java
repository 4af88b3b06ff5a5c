package instdep.frontend.attribution;

import com.github.javaparser.ast.Node;
import instdep.frontend.effects.Effects;
import instdep.frontend.source.ParsedFile;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.ClassTable;
import instdep.frontend.tree.Routine;
import instdep.model.SourceFile;
import instdep.model.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the attribution of one file shares and collects. */
final class FileContext {
  private final SourceFile source;
  private final ClassTable table;
  private final Effects effects;
  private final List<Routine> routines = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();
  private final Set<String> unresolvedCalls = new HashSet<>();

  FileContext(SourceFile source, ClassTable table, Effects effects) {
    this.source = source;
    this.table = table;
    this.effects = effects;
  }

  ClassTable table() {
    return table;
  }

  Effects effects() {
    return effects;
  }

  Span span(Node node) {
    return ParsedFile.span(source, node);
  }

  void add(Routine routine) {
    routines.add(routine);
  }

  /** A new binary name, such as {@code Outer$1Local}. */
  String className(ClassSymbol enclosing, String simpleName) {
    String name;
    do {
      name =
          enclosing.name()
              + "$"
              + numbers.merge(enclosing.name() + " " + simpleName, 1, Integer::sum)
              + simpleName;
    } while (table.source(name) != null);
    return name;
  }

  /** Notes a call whose target is not known, and so may be a private method of that name. */
  void unresolvedCall(String name) {
    unresolvedCalls.add(name);
  }

  List<Routine> routines() {
    return routines.stream()
        .map(
            r ->
                r.isPrivate()
                        && unresolvedCalls.contains(
                            r.name().substring(r.name().lastIndexOf('.') + 1))
                    ? r.exposed()
                    : r)
        .sorted(Comparator.comparingInt(r -> r.span().start()))
        .toList();
  }
}
