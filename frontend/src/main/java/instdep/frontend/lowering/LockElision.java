package instdep.frontend.lowering;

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
import org.jspecify.annotations.Nullable;

/** Lowers explicit locks to monitors, and synchronized wrappers to collections of their own. */
final class LockElision {
  private static final Map<String, String> WRAPPERS =
      Map.of(
          "synchronizedCollection", "SynchronizedCollection",
          "synchronizedList", "SynchronizedList",
          "synchronizedSet", "SynchronizedSet",
          "synchronizedSortedSet", "SynchronizedSortedSet",
          "synchronizedMap", "SynchronizedMap",
          "synchronizedSortedMap", "SynchronizedSortedMap");

  private final Elision elision;
  private final Code code;
  private final List<Tree.Invoke> calls = new ArrayList<>();

  /** For each call of {@code lock} and its one {@code unlock}, the code from one to the other. */
  private final Map<Span, Span> sections = new HashMap<>();

  LockElision(Elision elision, @Nullable LockElision survey) {
    this.elision = elision;
    this.code = elision.code;
    if (survey != null) {
      survey.calls.stream().filter(LockElision::isLock).forEach(lock -> pair(lock, survey.calls));
    }
  }

  private static boolean isLock(Tree.Invoke call) {
    return call.callee().method().name().startsWith("lock");
  }

  private static String receiver(Tree.Invoke call) {
    return call.receiver() == null ? "" : call.receiver().span().text();
  }

  /** With two unlocks, what lies between them may or may not be guarded; those stay opaque. */
  private void pair(Tree.Invoke lock, List<Tree.Invoke> all) {
    List<Tree.Invoke> unlocks =
        all.stream()
            .filter(
                call ->
                    call.span().start() > lock.span().start()
                        && receiver(call).equals(receiver(lock)))
            .takeWhile(call -> !isLock(call))
            .toList();
    if (unlocks.size() == 1) {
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
    // Only then is the wrapper the one way to the collection.
    return wrapper != null
            && elision.isOf(call, "java.util.Collections")
            && call.arguments().get(0) instanceof Tree.Construct made
            && !made.callee().method().owner().isSource()
        ? wrap(elision.value(made), wrapper, call.span())
        : null;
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
