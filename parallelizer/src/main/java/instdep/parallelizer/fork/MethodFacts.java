package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.expr.MethodCallExpr;
import instdep.api.Analysis;
import instdep.api.Codebase;
import instdep.api.Field;
import instdep.api.Method;
import instdep.api.Operation;
import instdep.api.SourceRange;
import instdep.api.internal.Internals;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.SourceFile;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.parallelizer.syntax.ClassNames;
import instdep.parallelizer.syntax.FreshNames;
import instdep.parallelizer.syntax.JavaFile;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the api tells about the methods, joined with their syntax. */
final class MethodFacts {
  private final Analysis analysis;
  private final Codebase codebase;
  private final Map<String, JavaFile> files = new HashMap<>();
  private final ClassNames classNames;
  private final Map<Method, List<Operation>> operations = new HashMap<>();
  private final Map<Method, Boolean> selfContained = new HashMap<>();
  private final IdentityHashMap<Node, Set<String>> names = new IdentityHashMap<>();
  private final Map<Method, List<Stmt>> statements = new HashMap<>();
  private final Map<String, SourceFile> sources = new HashMap<>();
  private final Map<String, Boolean> mentioned = new HashMap<>();
  private final Map<Method, List<Field>> fieldsReached = new HashMap<>();
  private final Program program;
  private @Nullable CallerIndex callers;
  private @Nullable List<String> escaping;
  private @Nullable Boolean synchronizesCollections;

  MethodFacts(Analysis analysis, List<JavaFile> files) {
    this.analysis = analysis;
    codebase = analysis.codebase();
    files.forEach(file -> this.files.put(file.parsed().source().path(), file));
    classNames = new ClassNames(files);
    program = Internals.program(codebase);
    program.files().forEach(source -> sources.put(source.path(), source));
  }

  Analysis analysis() {
    return analysis;
  }

  Program program() {
    return program;
  }

  Procedure procedure(Method method) {
    return program.procedure(new Procedure.Id(method.id()));
  }

  /** A range as the model has it. */
  Span span(SourceRange range) {
    return new Span(
        Objects.requireNonNull(sources.get(range.file().path())), range.start(), range.end());
  }

  /** All the statements of a method's model, parents first. */
  List<Stmt> statements(Method method) {
    return statements.computeIfAbsent(
        method,
        key -> {
          List<Stmt> all = new ArrayList<>();
          Stmt.walk(procedure(key).body(), all::add);
          return all;
        });
  }

  CallerIndex callers() {
    if (callers == null) {
      callers = new CallerIndex(codebase.methods(), this::operations);
    }
    return callers;
  }

  List<JavaFile> files() {
    return List.copyOf(files.values());
  }

  ClassNames classNames() {
    return classNames;
  }

  JavaFile file(SourceRange range) {
    return Objects.requireNonNull(files.get(range.file().path()));
  }

  /** The declaration of an ordinary method that is written in the source. */
  Optional<MethodDeclaration> declaration(Method method) {
    return method.kind() == Method.Kind.METHOD
        ? file(method.range()).at(method.range(), MethodDeclaration.class)
        : Optional.empty();
  }

  /** Whether a word occurs anywhere in the sources. */
  boolean isMentioned(String word) {
    return mentioned.computeIfAbsent(
        word,
        key ->
            files.values().stream()
                .anyMatch(file -> file.text().contains(key) && file.identifiers().contains(key)));
  }

  /** The declared fields that a method accesses, itself or through others. */
  List<Field> fieldsReached(Method method) {
    return fieldsReached.computeIfAbsent(
        method,
        key ->
            work(key, operations(key)).all().stream()
                .flatMap(op -> op.field().stream())
                .filter(field -> !field.isHidden())
                .distinct()
                .toList());
  }

  /** The identifiers in a member. */
  Set<String> namesIn(Node member) {
    return names.computeIfAbsent(member, FreshNames::in);
  }

  List<Operation> operations(Method method) {
    return operations.computeIfAbsent(method, codebase::operations);
  }

  /** The operations that a method makes within some of its nodes. */
  List<Operation> operations(Method method, List<? extends Node> nodes) {
    JavaFile file = file(method.range());
    return operations(method).stream()
        .filter(op -> nodes.stream().anyMatch(node -> file.covers(node, op.range())))
        .toList();
  }

  /** The operations with all that they reach, but for initializers that concern no other class. */
  ReachableCode work(Method method, List<Operation> own) {
    Set<Method> reached =
        reach(
            own,
            target ->
                target.kind() != Method.Kind.CLASS_INITIALIZER
                    || !(isRunning(target, method) || isSelfContained(target)));
    return new ReachableCode(
        own,
        reached,
        Stream.concat(own.stream(), reached.stream().flatMap(m -> operations(m).stream()))
            .toList());
  }

  /** Whether the class is initialized, or being so by the caller, whenever the method runs. */
  static boolean isRunning(Method initializer, Method method) {
    return initializer.owner().equals(method.owner());
  }

  private boolean isSelfContained(Method initializer) {
    return selfContained.computeIfAbsent(
        initializer,
        key ->
            Stream.concat(Stream.of(key), reach(operations(key), target -> true).stream())
                .flatMap(m -> operations(m).stream())
                .noneMatch(
                    op ->
                        op.kind() == Operation.Kind.OPAQUE
                            || op.field()
                                .filter(f -> f.isStatic() && !f.owner().equals(key.owner()))
                                .isPresent()));
  }

  /** The methods that the operations reach through accepted ones, nearest first. */
  Set<Method> reach(List<Operation> start, Predicate<Method> accepted) {
    Set<Method> reached = new LinkedHashSet<>();
    Deque<List<Operation>> open = new ArrayDeque<>(List.of(start));
    while (!open.isEmpty()) {
      for (Operation op : open.remove()) {
        for (Method target : op.targets()) {
          if (accepted.test(target) && reached.add(target)) {
            open.add(operations(target));
          }
        }
      }
    }
    return reached;
  }

  /**
   * The classes that the operations and the methods initialize if they are the first to use them.
   */
  Set<Type> classesUsed(List<Operation> own, Set<Method> reached) {
    Set<Type> used = new LinkedHashSet<>();
    Stream.concat(own.stream(), reached.stream().flatMap(m -> operations(m).stream()))
        .flatMap(op -> op.field().filter(Field::isStatic).stream())
        .forEach(field -> used.add(new Type.Named(field.owner())));
    reached.stream()
        .filter(m -> m.isStatic() || m.kind() == Method.Kind.CONSTRUCTOR)
        .forEach(m -> used.add(new Type.Named(m.owner())));
    return used;
  }

  /** Whether a class's initializer, or one of a class around it, runs code that is not seen. */
  boolean initializerEscapes(String owner) {
    if (escaping == null) {
      escaping =
          codebase.methods().stream()
              .filter(m -> m.kind() == Method.Kind.CLASS_INITIALIZER)
              .filter(
                  m ->
                      Stream.concat(Stream.of(m), reach(operations(m), target -> true).stream())
                          .flatMap(reached -> operations(reached).stream())
                          .anyMatch(
                              op ->
                                  op.kind() == Operation.Kind.OPAQUE || op.callback().isPresent()))
              .map(Method::owner)
              .toList();
    }
    Type type = new Type.Named(owner);
    return escaping.stream()
        .anyMatch(
            name ->
                owner.startsWith(name + "$")
                    || program.hierarchy().maybeSubtype(type, new Type.Named(name)));
  }

  /**
   * Whether a monitor may be held while the method runs: by code of the sources, or by one of their
   * synchronized collections that calls back.
   */
  boolean isUnderMonitor(Method method) {
    if (synchronizesCollections == null) {
      synchronizesCollections =
          files.values().stream()
              .flatMap(file -> file.identifiers().stream())
              .anyMatch(
                  name -> name.matches("synchronized[A-Z]\\w+|Vector|Stack|Hashtable|Properties"));
    }
    boolean callbacksLock = synchronizesCollections;
    return locks(method, method.range())
        || callers().leadingTo(method).stream()
            .anyMatch(
                call -> locks(call.caller(), call.range()) || (callbacksLock && isCallback(call)));
  }

  /**
   * A library method holds its monitor only until it returns, and so only in what it calls back.
   */
  private boolean locks(Method method, SourceRange during) {
    return operations(method).stream()
        .filter(op -> op.kind() == Operation.Kind.LOCK)
        .map(Operation::range)
        .anyMatch(
            lock -> lock.equals(during) || file(lock).at(lock, MethodCallExpr.class).isEmpty());
  }

  /** Whether anything but a call in the text makes it. */
  private boolean isCallback(CallerIndex.Call call) {
    List<Operation> there =
        operations(call.caller()).stream().filter(op -> op.range().equals(call.range())).toList();
    return there.isEmpty()
        || there.stream().anyMatch(op -> op.kind() == Operation.Kind.HIDDEN_CALL);
  }

  /** The call as written, if it surely runs one method of the sources. */
  Optional<MethodCallExpr> directCall(Operation op) {
    boolean direct =
        op.kind() == Operation.Kind.CALL && op.targets().size() == 1 && op.callback().isEmpty();
    return direct
        ? file(op.range())
            .at(op.range(), MethodCallExpr.class)
            .filter(
                call ->
                    declaration(op.targets().get(0))
                        .filter(d -> d.getName().equals(call.getName()))
                        .isPresent())
        : Optional.empty();
  }
}
