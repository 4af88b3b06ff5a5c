package instdep.frontend.lowering;

import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.tree.Tree;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lowers explicit locks to monitors, and synchronized wrappers to collections of their own. */
final class LockElision {
  private static final Map<String, String> WRAPPERS =
      Map.of(
          "synchronizedCollection", "SynchronizedCollection",
          "synchronizedList", "SynchronizedList",
          "synchronizedSet", "SynchronizedSet",
          "synchronizedSortedSet", "SynchronizedSortedSet",
          "synchronizedNavigableSet", "SynchronizedNavigableSet",
          "synchronizedNavigableMap", "SynchronizedNavigableMap",
          "synchronizedMap", "SynchronizedMap",
          "synchronizedSortedMap", "SynchronizedSortedMap");

  /** What library methods do to their own receivers. */
  final List<Stmt> ownAccesses = new ArrayList<>();

  private final Elision elision;
  private final Code code;
  private final List<Tree.Invoke> calls = new ArrayList<>();

  /** How many branches and loops are open around each of those calls. */
  private final Map<Span, Integer> depths = new HashMap<>();

  /** For each call of {@code lock} and its one {@code unlock}, the code from one to the other. */
  private final Map<Span, Span> sections = new HashMap<>();

  LockElision(Elision elision, @Nullable LockElision survey) {
    this.elision = elision;
    this.code = elision.code;
    if (survey != null) {
      survey.calls.stream().filter(LockElision::isLock).forEach(lock -> pair(lock, survey));
    }
  }

  private static boolean isLock(Tree.Invoke call) {
    return call.callee().method().name().startsWith("lock");
  }

  private static String receiver(Tree.Invoke call) {
    return call.receiver() == null ? "" : call.receiver().span().text();
  }

  /**
   * With two unlocks, or one under a test or in a loop of its own, the text between lock and unlock
   * may or may not be guarded; those stay opaque.
   */
  private void pair(Tree.Invoke lock, LockElision survey) {
    List<Tree.Invoke> unlocks =
        survey.calls.stream()
            .filter(
                call ->
                    call.span().start() > lock.span().start()
                        && receiver(call).equals(receiver(lock)))
            .takeWhile(call -> !isLock(call))
            .toList();
    if (unlocks.size() == 1
        && Objects.equals(
            survey.depths.get(lock.span()), survey.depths.get(unlocks.get(0).span()))) {
      Span section = new Span(lock.span().file(), lock.span().start(), unlocks.get(0).span().end());
      sections.put(lock.span(), section);
      sections.put(unlocks.get(0).span(), section);
    }
  }

  boolean isUsed() {
    return !calls.isEmpty();
  }

  @Nullable Expr invoke(Tree.Invoke call) {
    String name = call.callee().method().name();
    Tree receiver = call.receiver();
    if (receiver != null
        && elision.isOf(call, "java.util.concurrent.locks.Lock")
        && name.matches("lock|lockInterruptibly|unlock")) {
      calls.add(call);
      depths.put(call.span(), elision.depth);
      Span section = sections.get(call.span());
      if (section == null) {
        return null;
      }
      Expr lock = elision.value(receiver);
      if (isLock(call)) {
        code.add(new Stmt.Lock(code.leaf(), lock, section));
        elision.locked(lock, section);
      }
      return Values.NOTHING;
    }
    String wrapper = WRAPPERS.get(name);
    if (wrapper == null || !elision.isOf(call, "java.util.Collections")) {
      return null;
    }
    // Only then is the wrapper the one way to the collection.
    if (call.arguments().get(0) instanceof Tree.Construct made
        && !made.callee().method().owner().isSource()) {
      return wrap(elision.value(made), wrapper, call.span());
    }
    // The result is a view, which tells nothing but that the program has such wrappers.
    code.allocate(new Type.Named("java.util.Collections$" + wrapper), call.span());
    return null;
  }

  /** Hears of the steps of a library call. A list copies a collection by its {@code toArray}. */
  void noteAccesses(CallLowering.Site site, List<Stmt> steps) {
    MethodSymbol method = site.callee().method();
    if (method.isStatic() || site.operands().isEmpty()) {
      return;
    }
    Expr receiver = uncast(site.operands().get(0).value());
    boolean copies =
        (method.name().equals("<init>") || method.name().equals("addAll"))
            && elision.isA(method.owner().erasure(), "java.util.List");
    Stmt.walk(
        steps,
        step -> {
          if ((step instanceof Stmt.Load || step instanceof Stmt.Store)
              && !step.operands().isEmpty()
              && (copies || uncast(step.operands().get(0)).equals(receiver))) {
            ownAccesses.add(step);
          }
        });
  }

  private static Expr uncast(Expr value) {
    return value instanceof Expr.Cast cast ? uncast(cast.operand()) : value;
  }

  private Var wrap(Expr collection, String wrapper, Span span) {
    Var copy = code.allocate(new Type.Named("java.util.Collections$" + wrapper), span);
    code.store(
        new Location.Member(copy, Field.STATE),
        code.load(new Location.Member(collection, Field.STATE), Field.STATE.type(), span),
        span);
    code.store(
        Location.Slice.all(copy),
        code.load(Location.Slice.all(collection), Type.OBJECT, span),
        span);
    return copy;
  }
}
