package instdep.frontend.effects;

import instdep.model.Expr;
import instdep.model.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Steps that a library object runs later, with the values that it keeps for them: a stage of a
 * stream, a collector, a composed function. They are known only within the procedure that makes the
 * object, where a later call expands them in place.
 */
public final class Deferred implements Effect {
  private final Match maker;
  private final Term.Definition definition;
  private final List<TypedExpr> kept;

  Deferred(Match maker, Term.Definition definition, List<TypedExpr> kept) {
    this.maker = maker;
    this.definition = definition;
    this.kept = kept;
  }

  List<TypedExpr> kept() {
    return kept;
  }

  List<Step> body() {
    return definition.body();
  }

  /** The definition's parameters, bound to the kept values and then to the arguments. */
  Map<String, TypedExpr> scope(List<TypedExpr> arguments) {
    List<String> names = definition.parameters();
    Misfit.unless(kept.size() + arguments.size() == names.size());
    Map<String, TypedExpr> scope = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      scope.put(names.get(i), i < kept.size() ? kept.get(i) : arguments.get(i - kept.size()));
    }
    return scope;
  }

  @Override
  public boolean isCallback() {
    return false;
  }

  @Override
  public boolean isInheritable() {
    return true;
  }

  /** Emits a call of the object's functional method. */
  @Override
  public @Nullable Expr expand(List<Operand> operands, Type result, Emitter out) {
    return new Expansion(maker, operands, result, out).run(this);
  }
}
