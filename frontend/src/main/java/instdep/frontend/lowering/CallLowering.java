package instdep.frontend.lowering;

import instdep.frontend.effects.Deferred;
import instdep.frontend.effects.Effect;
import instdep.frontend.effects.Operand;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.LambdaClass;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Closure;
import instdep.frontend.tree.Routine;
import instdep.frontend.tree.Tree;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Label;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Stmt.Call.Origin;
import instdep.model.Type;
import instdep.model.Var;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lowers calls and creations, and the class initializers that they set off. */
final class CallLowering {
  /**
   * One call, with its operands evaluated.
   *
   * @param kind the start of its label's name
   * @param depth how many library methods it is inside
   */
  record Site(
      Tree.Callee callee, String kind, List<Operand> operands, Type result, Span span, int depth) {}

  /** With more versions of a library's query in the sources, they are not followed one by one. */
  static final int MAX_OVERRIDES = 8;

  private final Map<List<Effect>, Boolean> queries = new HashMap<>();
  private final Lowering lowering;
  private final Code code;
  private final Dispatch dispatch;
  private @Nullable String written;

  CallLowering(Lowering lowering, Code code, Dispatch dispatch) {
    this.lowering = lowering;
    this.code = code;
    this.dispatch = dispatch;
  }

  /** Gives the programmer's label to the next written call. */
  void nameCall(@Nullable String label) {
    written = label;
  }

  Expr invoke(Tree.Invoke call) {
    MethodSymbol method = call.callee().method();
    List<Operand> operands = new ArrayList<>();
    if (call.receiver() != null) {
      operands.add(operand(call.receiver()));
    }
    call.arguments().forEach(argument -> operands.add(operand(argument)));
    Targets targets =
        targets(call.callee(), call.receiver() == null ? null : operands.get(0).value());
    if (method.isStatic() && !(method.hasBody() && targets.isLibrary())) {
      initialize(method.owner(), call.span());
    }
    String kind = method.name().startsWith("<") ? "init" : method.name();
    return emit(
        targets, new Site(call.callee(), kind, operands, call.type().erasure(), call.span(), 0));
  }

  Targets targets(Tree.Callee callee, @Nullable Expr receiver) {
    ClassSymbol declared = callee.dispatch();
    if (declared == null || receiver == null) {
      return direct(callee.method(), receiver);
    }
    ClassSymbol exact = code.exactClass(receiver);
    Deferred steps = code.deferred(receiver);
    if (steps != null && exact != null && callee.method() == exact.functionalMethod()) {
      return new Targets(List.of(), List.of(steps));
    }
    return exact != null && exact.isSubclassOf(declared)
        ? dispatch.targets(callee.method(), exact, Dispatch.Mode.EXACT)
        : dispatch.targets(callee.method(), declared, Dispatch.Mode.VIRTUAL);
  }

  /** The method itself, which code may call on its own object through {@code super}. */
  private Targets direct(MethodSymbol method, @Nullable Expr self) {
    ClassSymbol type = self == null ? null : code.exactClass(self);
    if (type == null && self != null && self.type() instanceof Type.Named named) {
      type = dispatch.table.source(named.name());
    }
    return dispatch.targets(method, type, Dispatch.Mode.DIRECT);
  }

  private Operand operand(Tree tree) {
    Expr value = code.stable(lowering.values.of(tree), tree.span());
    if (tree instanceof Tree.NewArray array) {
      return new Operand(
          value,
          array.elements().isEmpty()
              ? List.of(Type.Special.NULL)
              : array.elements().stream().map(element -> element.type().erasure()).toList());
    }
    return operand(value, tree.type());
  }

  static Operand operand(Expr value, JType full) {
    return full instanceof ClassType type && !type.arguments().isEmpty()
        ? new Operand(value, Types.erasures(type.arguments()))
        : Operand.of(value);
  }

  Expr construct(Tree.Construct creation) {
    Span span = creation.span();
    MethodSymbol constructor = creation.callee().method();
    Tree.Captures captures = creation.captures();
    if (creation.self() == null) {
      initialize(constructor.owner(), span);
    }
    Tree source = captures.outer() != null ? captures.outer() : captures.sibling();
    Expr related = source == null ? null : lowering.values.of(source);
    List<Operand> operands = new ArrayList<>();
    creation.arguments().forEach(argument -> operands.add(operand(argument)));
    if (creation.self() == null && dispatch.makesValue(constructor)) {
      return emit(
          direct(constructor, null),
          new Site(creation.callee(), "new", operands, constructor.owner().erasure(), span, 0));
    }
    Expr object =
        creation.self() != null
            ? lowering.values.of(creation.self())
            : code.exactly(code.allocate(constructor.owner().erasure(), span), constructor.owner());
    operands.add(
        0,
        new Operand(
            object,
            creation.type() instanceof ClassType type
                ? Types.erasures(type.arguments())
                : List.of()));
    Closure closure = captures.closure();
    if (closure != null) {
      lowering.values.capture(
          object,
          closure,
          local -> {
            if (related == null) {
              return lowering.values.variable(local, span);
            }
            Field field = Objects.requireNonNull(closure.fields().get(local));
            return captures.outer() != null
                ? related
                : code.load(new Location.Member(related, field), field.type(), span);
          },
          span);
    }
    String kind =
        creation.callee().origin() == Origin.WRITTEN
            ? creation.callee().name().text()
            : creation.self() == null ? "new" : "super";
    emit(
        direct(constructor, creation.self() == null ? null : object),
        new Site(creation.callee(), kind, operands, Type.Primitive.VOID, span, 0));
    return object;
  }

  /** Runs any one of the targets. */
  Expr emit(Targets targets, Site site) {
    List<Expr> arguments =
        List.of(site.operands().stream().map(Operand::value).toArray(Expr[]::new));
    List<Supplier<Expr>> alternatives = new ArrayList<>();
    String unknown = targets.unknown();
    boolean asked = isOverriddenQuery(targets, site);
    boolean calls = !targets.procedures().isEmpty() || targets.foreign() != null || asked;
    boolean virtual =
        site.callee().dispatch() != null && (targets.count() > 1 || targets.foreign() != null);
    if (calls) {
      alternatives.add(() -> call(targets, virtual, asked, arguments, site));
    }
    targets.effects().forEach(effect -> alternatives.add(() -> expand(effect, site)));
    if (unknown != null) {
      Stmt.Opaque.Receivers receivers =
          !targets.inherited() || !virtual
              ? Stmt.Opaque.Receivers.ANY
              : asked ? Stmt.Opaque.Receivers.SHOWN : Stmt.Opaque.Receivers.OF_SOURCES;
      alternatives.add(
          () -> orNothing(code.opaque(arguments, site.result(), unknown, receivers, site.span())));
    }
    return calls && virtual
        ? lowering.conditions.any(Expr.Unknown.DISPATCH, alternatives, site.result(), site.span())
        : lowering.conditions.any(alternatives, site.result(), site.span());
  }

  private Expr expand(Effect effect, Site site) {
    return lowering.elision == null
        ? steps(effect, site)
        : lowering.elision.libraryCall(site, () -> steps(effect, site));
  }

  private Expr steps(Effect effect, Site site) {
    return orNothing(
        effect.expand(
            site.operands(),
            site.result(),
            new LibraryEmitter(
                lowering,
                code,
                site.span(),
                site.depth() + 1,
                !site.callee().method().isStatic())));
  }

  /**
   * Whether the call is of a library method that only reads, as {@code Set.contains} does, and the
   * sources have versions of it that are not understood or too many to follow. On an object that is
   * not known, those are then a callback, which a proof needs to be pure as the library's own is.
   * So are the many versions of a callback where the sources declare the JDK's interface.
   */
  private boolean isOverriddenQuery(Targets targets, Site site) {
    List<Effect> entries =
        targets.declared() == null ? targets.effects() : List.of(targets.declared());
    boolean isCallback = targets.declared() != null && targets.declared().isCallback();
    if (site.callee().dispatch() == null
        || (site.result() == Type.Primitive.VOID && !isCallback)
        || targets.foreign() != null
        || entries.isEmpty()
        || !(targets.inherited() || targets.procedures().size() > MAX_OVERRIDES)) {
      return false;
    }
    Boolean known = queries.get(entries);
    if (known == null) {
      known = isCallback || onlyRead(entries, site);
      queries.put(entries, known);
    }
    return known;
  }

  private boolean onlyRead(List<Effect> effects, Site site) {
    List<Stmt> statements = new ArrayList<>();
    for (Effect effect : effects) {
      Stmt.walk(code.aside(() -> expand(effect, site)).body(), statements::add);
    }
    return statements.stream()
        .noneMatch(
            statement ->
                statement instanceof Stmt.Store
                    || (statement instanceof Stmt.Opaque opaque
                        && opaque.receivers() == Stmt.Opaque.Receivers.ANY));
  }

  private static Expr orNothing(@Nullable Expr value) {
    return value == null ? Values.NOTHING : value;
  }

  private Expr call(
      Targets targets, boolean virtual, boolean asked, List<Expr> arguments, Site site) {
    Tree.Callee callee = site.callee();
    boolean named = callee.origin() == Origin.WRITTEN && callee.method().owner().isSource();
    Label label =
        code.labels.of(named ? written : null, site.kind(), callee.name().line(), site.span());
    written = named ? null : written;
    Var result =
        site.result() == Type.Primitive.VOID ? null : code.temporary(site.result(), site.span());
    code.add(
        new Stmt.Call(
            label,
            result,
            targets.procedures(),
            virtual,
            asked ? callee.method().displayName() : targets.foreign(),
            asked,
            arguments,
            callee.origin(),
            callee.name(),
            site.span()));
    return orNothing(result);
  }

  /** May run the initializer of a class that is used, unless it must have started by now. */
  void initialize(ClassSymbol type, Span span) {
    if (!type.isSource() || BootClasses.contains(type) || hasStarted(type)) {
      return;
    }
    if (!dispatch.hasInitializer(type)) {
      initializeParents(type, span);
    } else if (code.isFirstUse(type)) {
      lowering.conditions.branch(
          new Expr.Unknown(List.of(), Type.Primitive.BOOLEAN),
          Side.of(
              "first",
              span,
              () ->
                  code.add(
                      new Stmt.Call(
                          code.labels.of(null, "clinit", span),
                          null,
                          List.of(Routine.classInitializer(type)),
                          false,
                          null,
                          false,
                          List.of(),
                          Origin.INITIALIZER,
                          span,
                          span))),
          Side.none(span),
          span);
    }
  }

  /** A class initializes its superclass, and those of its interfaces that have default methods. */
  void initializeParents(ClassSymbol type, Span span) {
    for (ClassSymbol ancestor : type.isInterface() ? Set.<ClassSymbol>of() : type.ancestors()) {
      if (ancestor != type
          && (ancestor.isInterface()
              ? dispatch.hasInitializer(ancestor) && hasDefaultMethod(ancestor)
              : ancestor == type.parents().get(0))) {
        initialize(ancestor, span);
      }
    }
  }

  private static boolean hasDefaultMethod(ClassSymbol type) {
    return type.methods().values().stream()
        .flatMap(List::stream)
        .anyMatch(method -> method.hasBody() && !method.isStatic());
  }

  /** Whether this code can only run once the initialization of the class has begun. */
  private boolean hasStarted(ClassSymbol type) {
    ClassSymbol at = lowering.routine.closure().type();
    if (lowering.routine.kind() == Procedure.Kind.CLASS_INITIALIZER && at != type) {
      return false;
    }
    while (at != type && (type.isInterface() || !at.isSubclassOf(type))) {
      // Only an object that the enclosing class's code or objects made tells of that class.
      boolean dependent =
          !lowering.routine.isStatic()
              && (at instanceof LambdaClass || !Modifier.isStatic(at.modifiers()));
      at = dependent ? at.enclosing() : null;
      if (at == null) {
        return false;
      }
    }
    return true;
  }
}
