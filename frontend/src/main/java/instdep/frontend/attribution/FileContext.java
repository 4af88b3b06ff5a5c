package instdep.frontend.attribution;

import com.github.javaparser.ast.Node;
import instdep.frontend.effects.Effects;
import instdep.frontend.names.Scope;
import instdep.frontend.source.ParsedFile;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.ClassTable;
import instdep.frontend.symbols.FieldSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Census;
import instdep.frontend.tree.Routine;
import instdep.frontend.tree.Tree;
import instdep.model.SourceFile;
import instdep.model.Span;
import instdep.model.Type;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;

/** What the attribution of one file shares and collects. */
final class FileContext {
  private final SourceFile source;
  private final ClassTable table;
  private final Effects effects;
  private final BiConsumer<Node, Scope> observer;
  private final List<Routine> routines = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();
  private final Set<String> unresolvedCalls = new HashSet<>();
  private final Map<FieldSymbol, Optional<ClassSymbol>> storedClasses = new HashMap<>();
  private final Map<String, Set<Census.Construction>> constructions = new HashMap<>();
  private final IdentityHashMap<Tree, List<Tree>> choices = new IdentityHashMap<>();
  private final Set<Census.LibraryCall> calls = new HashSet<>();
  private boolean hasUnresolvedStore;

  FileContext(SourceFile source, ClassTable table, Effects effects) {
    this(source, table, effects, (node, scope) -> {});
  }

  FileContext(
      SourceFile source, ClassTable table, Effects effects, BiConsumer<Node, Scope> observer) {
    this.observer = observer;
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

  /** Tells the observer the scope of a statement or expression. */
  void enter(Node node, Scope scope) {
    observer.accept(node, scope);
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

  /** Notes the results of a conditional or switch that takes its type from its context. */
  Tree choice(Tree whole, List<Tree> results) {
    choices.put(whole, results);
    return whole;
  }

  /** The results that {@link #choice} noted for an expression, if any. */
  List<Tree> operands(Tree whole) {
    return choices.getOrDefault(whole, List.of());
  }

  /** Notes a call whose target is not known, and so may be a private method of that name. */
  void unresolvedCall(String name) {
    unresolvedCalls.add(name);
  }

  /** Notes a value of a field, if only this file can assign it. */
  void store(FieldSymbol field, Tree value) {
    if ((Modifier.isPrivate(field.modifiers()) || Modifier.isFinal(field.modifiers()))
        && !(value instanceof Tree.Null || field.type() instanceof Primitive)) {
      storedClasses.merge(field, createdClass(value), (a, b) -> a.equals(b) ? a : Optional.empty());
    }
  }

  private static Optional<ClassSymbol> createdClass(Tree value) {
    if (value instanceof Tree.Allocate allocation) {
      return Optional.of(allocation.closure().type());
    }
    return value instanceof Tree.Construct creation
        ? Optional.of(creation.callee().method().owner())
        : Optional.empty();
  }

  /** Notes an assignment that may be to any field. */
  void unresolvedStore() {
    hasUnresolvedStore = true;
  }

  /** Notes a call to a constructor; {@code inferred} if its type arguments are not known yet. */
  void construction(JType.ClassType type, boolean inferred, int arguments) {
    if (!type.symbol().isSource()) {
      JType key = inferred || type.arguments().isEmpty() ? null : type.arguments().get(0);
      calls.add(
          new Census.LibraryCall(type.symbol(), "new", key == null ? Type.OBJECT : key.erasure()));
      constructions
          .computeIfAbsent(type.symbol().name(), unused -> new HashSet<>())
          .add(
              new Census.Construction(
                  arguments,
                  key == null ? Type.OBJECT : key.erasure(),
                  key instanceof JType.ClassType));
    }
  }

  /** Notes a call to a method through a class, on a receiver of the given type. */
  void call(MethodSymbol method, ClassSymbol site, JType receiver) {
    if (!method.owner().isSource()) {
      JType.ClassType seen = Types.asSuper(receiver, method.owner());
      calls.add(
          new Census.LibraryCall(
              site,
              method.name(),
              seen == null || seen.arguments().isEmpty()
                  ? Type.OBJECT
                  : seen.arguments().get(0).erasure()));
    }
  }

  Census census() {
    Map<FieldSymbol, ClassSymbol> exact = new HashMap<>();
    storedClasses.forEach(
        (field, stored) ->
            stored.filter(type -> !hasUnresolvedStore).ifPresent(type -> exact.put(field, type)));
    return new Census(exact, constructions, calls);
  }

  /** A mark for {@link #discardSince}. */
  int mark() {
    return routines.size();
  }

  /** Forgets the lambdas and local classes whose code was added since the mark. */
  void discardSince(int mark) {
    List<Routine> added = routines.subList(mark, routines.size());
    added.forEach(routine -> table.forget(routine.closure().type()));
    added.clear();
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
