package instdep.frontend.attribution;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import instdep.frontend.effects.Effects;
import instdep.frontend.lombok.Lombok;
import instdep.frontend.names.ClassSyntax;
import instdep.frontend.names.FileScope;
import instdep.frontend.names.Scope;
import instdep.frontend.names.SourceClass;
import instdep.frontend.source.ParsedFile;
import instdep.frontend.symbols.ClassTable;
import instdep.frontend.tree.Census;
import instdep.frontend.tree.Routine;
import instdep.model.Diagnostic;
import instdep.model.SourceFile;
import instdep.model.Span;
import instdep.model.Workers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The typed code of all the files, and what was wrong with them. */
public record Attribution(List<Unit> units, List<Diagnostic> diagnostics) {
  /** The procedures of one file, in the order of the text. */
  public record Unit(SourceFile source, List<Routine> routines, Census census) {}

  private record Declared(AtomicReference<@Nullable ParsedFile> file, List<SourceClass> classes) {}

  /**
   * Declares the classes of all the files in the table, then attributes the files in parallel. It
   * empties the queue, so that each syntax tree can be collected once it is done.
   */
  public static Attribution of(Deque<ParsedFile> files, ClassTable table, Effects effects) {
    return of(files, table, effects, (node, scope) -> {});
  }

  /**
   * The same, with an observer that several threads tell the scope of each statement and
   * expression. Of two reports on one node the later counts. A file that uses Lombok is seen as a
   * copy of its tree, with the same ranges.
   */
  public static Attribution of(
      Deque<ParsedFile> files,
      ClassTable table,
      Effects effects,
      BiConsumer<Node, Scope> observer) {
    List<Diagnostic> diagnostics = new ArrayList<>();
    Deque<ParsedFile> expanded = new ArrayDeque<>(Workers.map(List.copyOf(files), Lombok::expand));
    files.clear();
    List<Declared> declared = Workers.call(() -> declare(expanded, table, effects, diagnostics));
    return new Attribution(
        Workers.map(declared, each -> attribute(each, table, effects, observer)), diagnostics);
  }

  private static List<Declared> declare(
      Deque<ParsedFile> files, ClassTable table, Effects effects, List<Diagnostic> diagnostics) {
    List<Declared> declared = new ArrayList<>();
    Map<String, Span> places = new HashMap<>();
    while (!files.isEmpty()) {
      ParsedFile file = files.remove();
      FileScope scope =
          new FileScope(file.unit(), table, new FieldConstants(file.source(), table, effects));
      Diagnostic clash = claimNames(file, scope.packagePrefix(), places);
      if (clash == null) {
        declared.add(
            new Declared(
                new AtomicReference<>(file),
                file.unit().getTypes().stream()
                    .map(type -> SourceClass.topLevel(type, scope))
                    .toList()));
      } else {
        diagnostics.add(clash);
      }
    }
    declared.forEach(each -> each.classes().forEach(SourceClass::resolveParents));
    return declared;
  }

  /** Records where the file's classes are declared, unless one of them already is. */
  private static @Nullable Diagnostic claimNames(
      ParsedFile file, String prefix, Map<String, Span> places) {
    Map<String, Span> own = new HashMap<>();
    Deque<Map.Entry<String, TypeDeclaration<?>>> pending = new ArrayDeque<>();
    file.unit()
        .getTypes()
        .forEach(type -> pending.add(Map.entry(prefix + type.getNameAsString(), type)));
    while (!pending.isEmpty()) {
      String name = pending.peek().getKey();
      TypeDeclaration<?> type = pending.remove().getValue();
      Span here = file.span(type.getName());
      Span before = places.containsKey(name) ? places.get(name) : own.put(name, here);
      if (before != null) {
        return new Diagnostic(
            Diagnostic.Severity.ERROR,
            file.source().path(),
            here.line(),
            here.column(),
            "class "
                + name
                + " is already declared at "
                + before
                + ", so this file is left out; analyse the two apart");
      }
      for (BodyDeclaration<?> member : type.getMembers()) {
        if (member instanceof TypeDeclaration<?> inner) {
          pending.add(Map.entry(name + "$" + inner.getNameAsString(), inner));
        }
      }
    }
    places.putAll(own);
    return null;
  }

  private static Unit attribute(
      Declared declared, ClassTable table, Effects effects, BiConsumer<Node, Scope> observer) {
    ParsedFile file = Objects.requireNonNull(declared.file().getAndSet(null));
    FileContext context = new FileContext(file.source(), table, effects, observer);
    for (int i = 0; i < declared.classes().size(); i++) {
      new Classes(context, declared.classes().get(i), ClassSyntax.of(file.unit().getType(i)))
          .attribute();
    }
    return new Unit(file.source(), context.routines(), context.census());
  }
}
