package instdep.frontend.tree;

import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.JType;
import instdep.model.Procedure;
import instdep.model.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The typed code of one procedure.
 *
 * @param closure that of the class or lambda that it belongs to
 * @param parameters without {@code this}
 * @param labels the labels that the programmer wrote in it
 */
public record Routine(
    Procedure.Id id,
    String name,
    Closure closure,
    Procedure.Kind kind,
    boolean isStatic,
    boolean isPrivate,
    List<Local> parameters,
    JType result,
    Step body,
    Set<String> labels,
    Span span) {
  /** The id of a class's static initializer. */
  public static Procedure.Id classInitializer(ClassSymbol type) {
    return new Procedure.Id(type.name() + ".<clinit>()");
  }

  /** The same with an opaque body, which may use the parameters in any way. */
  public Routine opaque(String cause) {
    List<Tree> operands = new ArrayList<>();
    if (!isStatic) {
      operands.add(new Tree.Use(closure.self(), span));
    }
    parameters.forEach(parameter -> operands.add(new Tree.Use(parameter, span)));
    Tree all = new Tree.Opaque(operands, cause, result, span);
    Step code =
        result == JType.Primitive.VOID ? new Step.Evaluate(all, span) : new Step.Return(all, span);
    return new Routine(
        id, name, closure, kind, isStatic, isPrivate, parameters, result, code, labels, span);
  }

  /** The same, but open to calls that the model does not show. */
  public Routine exposed() {
    return new Routine(
        id, name, closure, kind, isStatic, false, parameters, result, body, labels, span);
  }
}
