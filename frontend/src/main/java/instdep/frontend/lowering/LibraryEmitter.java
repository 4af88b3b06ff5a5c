package instdep.frontend.lowering;

import instdep.frontend.effects.Deferred;
import instdep.frontend.effects.Emitter;
import instdep.frontend.effects.Operand;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.ClassTable;
import instdep.frontend.symbols.Members;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.tree.Tree;
import instdep.model.Expr;
import instdep.model.Hierarchy;
import instdep.model.Location;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Stmt.Call.Origin;
import instdep.model.Type;
import instdep.model.Var;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Appends the statements of a library method's entry.
 *
 * @param depth counts the entries around it
 * @param onLibraryObject whether it runs on a library object, so that the views which it makes
 *     cannot forward calls to the sources
 */
record LibraryEmitter(Lowering lowering, Code code, Span span, int depth, boolean onLibraryObject)
    implements Emitter {
  /** Entries may call each other in a cycle. */
  private static final int MAX_DEPTH = 6;

  @Override
  public Var let(Expr value) {
    return code.let(value, span);
  }

  @Override
  public Var load(Location location, Type type) {
    return code.load(location, type, span);
  }

  @Override
  public void store(Location location, Expr value) {
    code.store(location, value, span);
  }

  @Override
  public Var allocate(Type.Named type) {
    return code.exactly(
        code.allocate(type, span),
        onLibraryObject ? lowering.dispatch.table.find(type.name()) : null);
  }

  @Override
  public Var allocateArray(Type.Array type, Expr length) {
    return code.allocateArray(type, List.of(length), List.of(), span);
  }

  @Override
  public @Nullable Var opaque(List<Expr> operands, Type result, String cause) {
    return code.opaque(operands, result, cause, span);
  }

  @Override
  public @Nullable Expr call(Type.Named owner, String name, List<Expr> operands) {
    ClassTable table = lowering.dispatch.table;
    ClassSymbol declaring = table.find(owner.name());
    List<MethodSymbol> found =
        declaring == null
            ? List.of()
            : declaring.visible(name).stream()
                .filter(m -> !m.isStatic() && m.parameters().size() == operands.size() - 1)
                .toList();
    if (declaring == null || found.size() != 1 || depth > MAX_DEPTH) {
      return opaque(
          operands,
          found.size() == 1 ? found.get(0).result().erasure() : Type.Special.UNRESOLVED,
          "the call to " + owner + "." + name + " inside " + span.excerpt());
    }
    Type receiver = operands.get(0).type();
    ClassSymbol actual = receiver instanceof Type.Named named ? table.find(named.name()) : null;
    ClassSymbol site = actual != null && actual.isSubclassOf(declaring) ? actual : declaring;
    MethodSymbol method = Members.implementation(site, found.get(0));
    Tree.Callee callee =
        new Tree.Callee(method, receiver instanceof Type.Array ? null : site, Origin.HIDDEN, span);
    Type result = found.get(0).result().erasure();
    List<Operand> stable =
        operands.stream().map(operand -> Operand.of(code.stable(operand, span))).toList();
    Expr value =
        lowering.calls.emit(
            lowering.calls.targets(callee, operands.get(0)),
            new CallLowering.Site(callee, name, stable, result, span, depth));
    return result == Type.Primitive.VOID ? null : value;
  }

  @Override
  public Hierarchy hierarchy() {
    return lowering.dispatch.table;
  }

  @Override
  public boolean overrides(Type type, Set<String> ignored) {
    ClassTable table = lowering.dispatch.table;
    ClassSymbol found = type instanceof Type.Named named ? table.find(named.name()) : null;
    return found == null
        || table.subclasses(found).stream()
            .anyMatch(
                heir ->
                    !heir.isComplete()
                        || !ignored.containsAll(lowering.dispatch.overriddenBy(heir)));
  }

  @Override
  public boolean isConstructed(Type.Named type, int arguments, Type key) {
    return lowering.dispatch.census.constructions().getOrDefault(type.name(), Set.of()).stream()
        .anyMatch(
            call ->
                call.arguments() >= arguments
                    && (call.isExact()
                        ? hierarchy().maybeSubtype(call.key(), key)
                        : hierarchy().mayOverlap(call.key(), key)));
  }

  @Override
  public void repeat(Runnable body) {
    lowering.loops.hidden(span, body);
  }

  @Override
  public void count(Expr from, Expr to, boolean mayStop, Consumer<Expr> body) {
    lowering.loops.counted(Stmt.Loop.Kind.HIDDEN, from, to, mayStop, span, body);
  }

  @Override
  public boolean overridesAny(Type type, List<String> names) {
    ClassSymbol found = symbol(type);
    return found != null
        && lowering.dispatch.table.subclasses(found).stream()
            .anyMatch(heir -> !Collections.disjoint(names, lowering.dispatch.overriddenBy(heir)));
  }

  @Override
  public List<Type> calledKeys(Type.Named type, Set<String> names) {
    return lowering.dispatch.calledKeys(type.name(), names);
  }

  @Override
  public @Nullable String functionalMethod(Type type) {
    ClassSymbol found = symbol(type);
    MethodSymbol method = found == null ? null : found.functionalMethod();
    return method == null ? null : method.name();
  }

  @Override
  public Var defer(Type.Named type, Deferred steps) {
    return code.deferring(code.exactly(code.allocate(type, span), symbol(type)), steps);
  }

  @Override
  public @Nullable Deferred deferred(Expr object) {
    return code.deferred(object);
  }

  private @Nullable ClassSymbol symbol(Type type) {
    return type instanceof Type.Named named ? lowering.dispatch.table.find(named.name()) : null;
  }

  @Override
  public void when(Expr condition, Runnable body) {
    lowering.conditions.branch(condition, Side.of("when", span, body), Side.none(span), span);
  }

  @Override
  public void lock(Expr monitor) {
    code.add(new Stmt.Lock(code.leaf(), monitor, span));
  }
}
