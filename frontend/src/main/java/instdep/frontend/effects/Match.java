package instdep.frontend.effects;

import instdep.model.Expr;
import instdep.model.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A method with the entry that describes it, which was found under the class {@code owner}. */
record Match(
    Effects effects,
    LibraryMethod method,
    String owner,
    Entry entry,
    Selector selector,
    boolean locks,
    boolean isInheritable)
    implements Effect {
  @Override
  public boolean isCallback() {
    return entry.body().contains(Step.Word.CALLBACK);
  }

  @Override
  public @Nullable Expr expand(List<Operand> operands, Type result, Emitter out) {
    return new Expansion(this, operands, result, out).run();
  }

  /** The method as messages name it: {@code Arrays.fill}, {@code new Random}. */
  String displayName() {
    String simple = owner.substring(owner.lastIndexOf('.') + 1).replace('$', '.');
    return method.name().equals(Selector.CONSTRUCTOR)
        ? "new " + simple
        : simple + "." + method.name();
  }
}
