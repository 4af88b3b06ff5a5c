package instdep.model.derived;

import instdep.model.Expr;
import instdep.model.Hierarchy;
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The exceptions that some statements may throw, by a {@code throw} or without one. */
public final class ThrownExceptions {
  private static final Type UNCHECKED = new Type.Named("java.lang.RuntimeException");
  private static final Type ERROR = new Type.Named("java.lang.Error");
  private static final Set<String> CATCH_ALL =
      Set.of(
          "java.lang.Throwable",
          "java.lang.Exception",
          "java.lang.RuntimeException",
          "java.lang.Error");

  private final Hierarchy hierarchy;
  private final List<Type> explicit = new ArrayList<>();
  private boolean divides;
  private boolean callsLibrary;

  /** Looks at each of the statements, but not at those nested in it. */
  public ThrownExceptions(List<Stmt> statements, Hierarchy hierarchy) {
    this.hierarchy = hierarchy;
    // To throw the variable of a handler again adds nothing.
    Set<Expr> caught = new HashSet<>();
    for (Stmt statement : statements) {
      if (statement instanceof Stmt.Try attempt) {
        attempt.handlers().forEach(handler -> caught.add(handler.exception()));
      }
    }
    for (Stmt statement : statements) {
      if (statement instanceof Stmt.Throw thrown && isWritten(thrown, caught)) {
        explicit.add(thrown.exception().type());
      }
      callsLibrary |=
          statement instanceof Stmt.Opaque
              || (statement instanceof Stmt.Call call && call.foreign() != null)
              || (statement instanceof Stmt.Load load && isInLibrary(load.location()))
              || (statement instanceof Stmt.Store store && isInLibrary(store.location()));
      statement.operands().forEach(this::visit);
    }
  }

  /** A {@code finally} is lowered to a throw of what led to it, with the span of its statement. */
  private static boolean isWritten(Stmt.Throw thrown, Set<Expr> caught) {
    return !caught.contains(thrown.exception()) && !thrown.span().text().startsWith("try");
  }

  private static boolean isInLibrary(Location location) {
    return location instanceof Location.Member member
        ? member.field().isHidden()
        : !(location instanceof Location.Static
            || location.operands().get(0).type() instanceof Type.Array);
  }

  private void visit(Expr e) {
    if (e instanceof Expr.Binary binary && binary.type().isIntegral()) {
      divides |= binary.op() == Expr.Binary.Op.DIV || binary.op() == Expr.Binary.Op.REM;
    } else if (e instanceof Expr.Apply || e instanceof Expr.Unknown) {
      // Functions from and to floating point give NaN where others throw.
      callsLibrary |=
          !e.operands().isEmpty()
              && !(e.type().isFloating()
                  && e.operands().stream().noneMatch(operand -> operand.type().isReference()));
    }
    e.operands().forEach(this::visit);
  }

  /** Whether a handler of this type catches failures of every kind. */
  public static boolean isCatchAll(Type handled) {
    return CATCH_ALL.contains(handled.toString());
  }

  /**
   * Whether a handler of the type is meant for the statements: they throw it explicitly, or it is
   * no catch-all and names a way in which they can fail.
   *
   * @param declaresChecked whether a checked exception can leave the statements' method
   */
  public boolean isMeant(Type handled, boolean declaresChecked) {
    return isExplicit(handled)
        || (!isCatchAll(handled) && throwsImplicitly(handled, declaresChecked));
  }

  /** Whether a {@code throw} among the statements may reach a handler of the type. */
  public boolean isExplicit(Type handled) {
    return explicit.stream().anyMatch(type -> hierarchy.mayOverlap(type, handled));
  }

  /** Whether the virtual machine or a library may throw one. */
  private boolean throwsImplicitly(Type handled, boolean declaresChecked) {
    if (hierarchy.isDeclared(handled)) {
      return false;
    }
    boolean isUnchecked =
        hierarchy.maybeSubtype(handled, UNCHECKED) || hierarchy.maybeSubtype(handled, ERROR);
    return (callsLibrary && (isUnchecked || declaresChecked))
        || Stream.of(
                divides ? "ArithmeticException" : "NullPointerException",
                "NullPointerException",
                "ArrayIndexOutOfBoundsException",
                "ArrayStoreException",
                "ClassCastException",
                "NegativeArraySizeException",
                "ExceptionInInitializerError",
                "OutOfMemoryError",
                "StackOverflowError")
            .anyMatch(name -> hierarchy.maybeSubtype(new Type.Named("java.lang." + name), handled));
  }
}
