package instdep.dependence.witness.concrete;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.ModSet;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Hierarchy;
import instdep.model.Label;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What runs look up about a program's classes and statements. Safe for several threads. */
public final class CodeIndex {
  private final Program program;
  private final Heap heap;
  private final Map<Type.Named, List<Procedure>> members = new LinkedHashMap<>();
  private final List<Type.Named> constructible;
  private final Map<String, Procedure> initializers = new HashMap<>();
  private final Map<String, Set<Field>> storedFields = new HashMap<>();
  private final Set<String> capturing = new HashSet<>();
  private final Set<Type> allocated = new HashSet<>();
  private final Map<Type, List<Type.Named>> classes = new ConcurrentHashMap<>();
  private final Map<Call, List<Type.Named>> receivers = new ConcurrentHashMap<>();
  private final Map<Type, List<Field>> constants = new ConcurrentHashMap<>();
  private final Map<Type, List<Procedure>> factories = new ConcurrentHashMap<>();
  private final Map<Changed, List<Procedure>> mutators = new ConcurrentHashMap<>();
  private final Map<Receiver, Optional<Procedure>> targets = new ConcurrentHashMap<>();
  private final Map<String, Datum> literals = new ConcurrentHashMap<>();
  private final Map<Type, List<Procedure>> constructors = new ConcurrentHashMap<>();
  private final Map<Identity, Construct> constructs = new ConcurrentHashMap<>();

  private final Map<Procedure, Integer> leastSteps = new ConcurrentHashMap<>();
  private final Map<Var, List<Datum>> tables = new ConcurrentHashMap<>();

  private record Receiver(Label call, Type type) {}

  private record Changed(Type.Named owner, boolean isStatic) {}

  private record Call(Type receiver, Procedure method) {}

  private record Identity(Stmt statement) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Identity identity && statement == identity.statement;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(statement);
    }
  }

  /**
   * What it takes to skip a statement.
   *
   * @param isLeft whether a jump or a return may leave it for a place beyond its end
   */
  record Construct(boolean isLeft, ModSet writes) {}

  public CodeIndex(Program program, Heap heap) {
    this.program = program;
    this.heap = heap;
    for (Procedure procedure : program.procedures()) {
      members.computeIfAbsent(procedure.owner(), key -> new ArrayList<>()).add(procedure);
      if (procedure.kind() == Procedure.Kind.CLASS_INITIALIZER) {
        initializers.put(procedure.owner().name(), procedure);
      }
      Stmt.walk(procedure.body(), this::index);
    }
    this.constructible = members.keySet().stream().filter(this::isClass).toList();
  }

  private void index(Stmt statement) {
    if (statement instanceof Stmt.New created) {
      allocated.add(created.result().type());
    } else if (statement instanceof Stmt.Store store) {
      Field field = field(store.location());
      if (field != null) {
        storedFields.computeIfAbsent(field.owner(), key -> new LinkedHashSet<>()).add(field);
        if (field.isHidden() && !field.name().equals("$outer")) {
          capturing.add(field.owner());
        }
      }
    }
  }

  static @Nullable Field field(Location location) {
    return location instanceof Location.Member member
        ? member.field()
        : location instanceof Location.Static global ? global.field() : null;
  }

  /** Whether the procedure is a {@code main} method. */
  public static boolean isMain(Procedure procedure) {
    return procedure.name().endsWith(".main")
        && procedure.isStatic()
        && procedure.parameters().size() == 1
        && procedure.parameters().get(0).type().equals(new Type.Array(Type.STRING));
  }

  public Program program() {
    return program;
  }

  public Heap heap() {
    return heap;
  }

  Hierarchy hierarchy() {
    return program.hierarchy();
  }

  boolean isDeclared(String className) {
    return !className.isEmpty() && hierarchy().isDeclared(new Type.Named(className));
  }

  Datum literal(Expr.Apply constant) {
    Datum known = literals.get(constant.function());
    return known != null
        ? known
        : literals.computeIfAbsent(
            constant.function(),
            key -> Objects.requireNonNullElse(LibraryFunctions.literal(constant), Datum.LOST));
  }

  /** Whether the procedure is a lambda's or a local class's, and its object holds locals. */
  public boolean hasCaptured(Procedure procedure) {
    return capturing.contains(procedure.owner().name());
  }

  boolean isStored(Field field) {
    return storedFields.getOrDefault(field.owner(), Set.of()).contains(field);
  }

  @Nullable Procedure initializer(String className) {
    return initializers.get(className);
  }

  /** The steps that a class initializer takes at least, if it gets to its end. */
  int leastSteps(Procedure initializer) {
    Integer known = leastSteps.get(initializer);
    return known != null
        ? known
        : leastSteps.computeIfAbsent(initializer, key -> leastSteps(key.body(), true));
  }

  /** Counts the statements that control falls through, and those of the constructors they call. */
  private int leastSteps(List<Stmt> statements, boolean withCallees) {
    int steps = 0;
    for (Stmt statement : statements) {
      if (!(statement instanceof Stmt.Leaf) && construct(statement).isLeft()) {
        break;
      }
      steps += statement instanceof Stmt.Store ? 2 : 1;
      if (withCallees && statement instanceof Stmt.Call call && call.targets().size() == 1) {
        Procedure callee = program.procedure(call.targets().get(0));
        steps += callee.kind() == Procedure.Kind.CONSTRUCTOR ? leastSteps(callee.body(), false) : 0;
      }
    }
    return steps;
  }

  /** The constants of an enum in the sources, in order; empty for another type. */
  List<Field> constants(Type type) {
    return constants.computeIfAbsent(type, this::findConstants);
  }

  private List<Field> findConstants(Type type) {
    List<Field> found = new ArrayList<>();
    if (type instanceof Type.Named named
        && hierarchy().maybeSubtype(type, new Type.Named("java.lang.Enum"))) {
      for (Procedure method : members.getOrDefault(named, List.of())) {
        if (method.name().endsWith(".values") && method.parameters().isEmpty()) {
          for (Stmt statement : method.body()) {
            if (statement instanceof Stmt.Load load
                && load.location() instanceof Location.Static global) {
              found.add(global.field());
            }
          }
        }
      }
    }
    return found;
  }

  /**
   * The source classes that an input of the type can have. One with subclasses that the sources
   * never allocate may be abstract, and is left out.
   */
  private List<Type.Named> classes(Type type) {
    List<Type.Named> known = classes.get(type);
    return known != null ? known : classes.computeIfAbsent(type, this::findClasses);
  }

  private List<Type.Named> findClasses(Type type) {
    List<Type.Named> all =
        constructible.stream().filter(owner -> hierarchy().maybeSubtype(owner, type)).toList();
    return all.stream()
        .filter(owner -> allocated.contains(owner) || !hasSubclass(owner, all))
        .toList();
  }

  private boolean hasSubclass(Type.Named type, List<Type.Named> candidates) {
    return candidates.stream()
        .anyMatch(other -> !other.equals(type) && hierarchy().maybeSubtype(other, type));
  }

  /** The same for an input that a method may be called on, which its class must not override. */
  List<Type.Named> classes(Type type, @Nullable Procedure method) {
    List<Type.Named> all = classes(type);
    return method == null
        ? all
        : receivers.computeIfAbsent(
            new Call(type, method),
            key -> all.stream().filter(subclass -> !overrides(subclass, method)).toList());
  }

  private boolean isClass(Type.Named type) {
    return !constructors(type).isEmpty();
  }

  /** The constructors that outside code may call, or all if there is none. */
  List<Procedure> constructors(Type type) {
    List<Procedure> known = constructors.get(type);
    return known != null ? known : constructors.computeIfAbsent(type, this::findConstructors);
  }

  private List<Procedure> findConstructors(Type type) {
    List<Procedure> all =
        members.getOrDefault(type, List.of()).stream()
            .filter(member -> member.kind() == Procedure.Kind.CONSTRUCTOR)
            .toList();
    List<Procedure> open = all.stream().filter(member -> !member.isPrivate()).toList();
    return open.isEmpty() ? all : open;
  }

  /** The static methods by which outside code gets an object whose constructors are all private. */
  List<Procedure> factories(Type type) {
    return factories.computeIfAbsent(type, this::findFactories);
  }

  private List<Procedure> findFactories(Type type) {
    List<Procedure> own = members.getOrDefault(type, List.of());
    return constructors(type).stream().anyMatch(member -> !member.isPrivate())
        ? List.of()
        : own.stream()
            .filter(
                member ->
                    member.isStatic()
                        && !member.isPrivate()
                        && member.returnType().equals(type)
                        && member.parameters().stream().noneMatch(p -> p.type().equals(type)))
            .toList();
  }

  /** The methods of a class by which outside code may change what its private fields hold. */
  List<Procedure> mutators(Type.Named owner, boolean isStatic) {
    return mutators.computeIfAbsent(
        new Changed(owner, isStatic),
        key ->
            members.getOrDefault(owner, List.of()).stream()
                .filter(
                    method ->
                        method.kind() == Procedure.Kind.METHOD
                            && method.isStatic() == isStatic
                            && program.isRoot(method)
                            && !isMain(method)
                            && mutates(method))
                .toList());
  }

  private boolean mutates(Procedure method) {
    ModSet writes = heap.writes(method);
    return !writes.isOpaque()
        && storedFields.getOrDefault(method.owner().name(), Set.of()).stream()
            .filter(field -> field.isPrivate() && field.isStatic() == method.isStatic())
            .anyMatch(
                field ->
                    writes.mayWrite(field)
                        || (field.type() instanceof Type.Array
                            && writes.mayWriteElements(heap.contents(field), field.type())));
  }

  /** Whether a class has another method in place of the given one. */
  private boolean overrides(Type.Named subclass, Procedure method) {
    return !subclass.equals(method.owner())
        && members.getOrDefault(subclass, List.of()).stream()
            .anyMatch(other -> haveOneSignature(other, method));
  }

  private static boolean haveOneSignature(Procedure a, Procedure b) {
    int start = a.owner().name().length();
    int otherStart = b.owner().name().length();
    int length = a.id().key().length() - start;
    return length == b.id().key().length() - otherStart
        && a.id().key().regionMatches(start, b.id().key(), otherStart, length);
  }

  /** The code of a lambda's class; empty for another. */
  List<Procedure> closureBodies(Type type) {
    return members.getOrDefault(type, List.of()).stream()
        .filter(member -> member.kind() == Procedure.Kind.LAMBDA)
        .toList();
  }

  /** The method that a virtual call runs on an object of the class; null if none in the sources. */
  @Nullable Procedure target(Stmt.Call call, Type type) {
    Receiver receiver = new Receiver(call.label(), type);
    Optional<Procedure> known = targets.get(receiver);
    return (known != null ? known : targets.computeIfAbsent(receiver, key -> select(call, type)))
        .orElse(null);
  }

  private Optional<Procedure> select(Stmt.Call call, Type type) {
    List<Procedure> inherited =
        call.targets().stream()
            .map(program::procedure)
            .filter(method -> hierarchy().maybeSubtype(type, method.owner()))
            .toList();
    List<Procedure> ofClasses = inherited.stream().filter(m -> isClass(m.owner())).toList();
    List<Procedure> candidates = ofClasses.isEmpty() ? inherited : ofClasses;
    return candidates.stream()
        .filter(
            method ->
                candidates.stream()
                    .allMatch(other -> hierarchy().maybeSubtype(method.owner(), other.owner())))
        .findFirst();
  }

  Construct construct(Stmt statement) {
    Construct known = constructs.get(new Identity(statement));
    return known != null
        ? known
        : constructs.computeIfAbsent(
            new Identity(statement),
            key -> {
              Set<Integer> blocks = new HashSet<>();
              boolean[] isLeft = {false};
              Stmt.walk(
                  List.of(statement),
                  inner -> {
                    if (inner instanceof Stmt.Block block) {
                      blocks.add(block.id());
                    }
                    isLeft[0] |=
                        inner instanceof Stmt.Return
                            || (inner instanceof Stmt.Exit exit && !blocks.contains(exit.block()));
                  });
              return new Construct(isLeft[0], heap.writes(List.of(statement)));
            });
  }

  /**
   * The elements that an array is created with, if all are literals; else none. Every run that uses
   * a class starts its initializer anew, with tables of thousands.
   */
  List<Datum> table(Stmt.NewArray created) {
    List<Datum> known = created.elements().isEmpty() ? List.of() : tables.get(created.result());
    if (known == null) {
      known = new ArrayList<>();
      for (Expr element : created.elements()) {
        if (element instanceof Expr.Int number) {
          known.add(new Datum.Whole(number.value(), 0));
        } else if (element instanceof Expr.Apply constant && constant.operands().isEmpty()) {
          known.add(literal(constant));
        }
      }
      known = known.size() == created.elements().size() ? List.copyOf(known) : List.of();
      tables.put(created.result(), known);
    }
    return known;
  }
}
