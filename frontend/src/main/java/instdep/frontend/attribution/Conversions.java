package instdep.frontend.attribution;

import instdep.frontend.symbols.ClassTable;
import instdep.frontend.symbols.Fit;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.Subtyping;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Tree;
import instdep.model.Span;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes out boxing, unboxing and numeric conversions. */
record Conversions(ClassTable table) {
  /** The conversion that an assignment, an argument or an operand undergoes. */
  Tree convert(Tree value, JType target) {
    JType source = value.type();
    Span span = value.span();
    if (source == Primitive.VOID && target != source) {
      // Only a program that does not compile gets here.
      return new Tree.Sequence(
          List.of(Trees.evaluate(value)), Trees.unknown(List.of(), target, span), span);
    }
    if (source == target || target == Primitive.VOID || target == Special.UNKNOWN) {
      return value;
    }
    if (!(target instanceof Primitive wanted)) {
      if (!(source instanceof Primitive)) {
        return value;
      }
      Primitive boxed = Types.unboxed(target);
      Tree exact = boxed == null ? value : convert(value, boxed);
      return Trees.cast(exact, Types.boxed(exact.type(), table), span);
    }
    if (!(source instanceof Primitive given)) {
      Primitive unboxed = Types.unboxed(source);
      return convert(Trees.cast(value, unboxed == null ? wanted : unboxed, span), wanted);
    }
    if (value instanceof Tree.Constant constant) {
      return new Tree.Constant(Folding.convert(constant.value(), wanted), wanted, span);
    }
    return wanted.erasure().isIntegral() && given.widensTo(wanted)
        ? Trees.retype(value, wanted, span)
        : Trees.cast(value, wanted, span);
  }

  /** A cast in the text. */
  Tree cast(Tree value, JType target, Span span) {
    Tree converted = convert(value, target);
    if (converted instanceof Tree.Constant constant
        && (target instanceof Primitive || Types.isString(target))) {
      return new Tree.Constant(constant.value(), target, span);
    }
    // Text shows a char as a letter, and the same value in a wider type as a number.
    if (value.type() == Primitive.CHAR && target != Primitive.CHAR && target instanceof Primitive) {
      return Trees.cast(value, target, span);
    }
    boolean safe =
        target instanceof Primitive || Subtyping.of(converted.type(), Types.raw(target)) == Fit.YES;
    return safe ? Trees.retype(converted, target, span) : Trees.cast(converted, target, span);
  }

  /** The type of a conditional or a switch expression with these results. */
  JType common(List<Tree> results) {
    List<@Nullable Primitive> unboxed = new ArrayList<>();
    results.forEach(result -> unboxed.add(Types.unboxed(result.type())));
    if (results.isEmpty()) {
      return Special.UNKNOWN;
    } else if (results.stream().allMatch(result -> result.type().equals(results.get(0).type()))) {
      return results.get(0).type();
    } else if (unboxed.stream().allMatch(type -> type == Primitive.BOOLEAN)) {
      return Primitive.BOOLEAN;
    } else if (unboxed.stream().allMatch(type -> type != null && type.isNumeric())) {
      return numeric(results);
    }
    JType joined = Special.NULL;
    for (Tree result : results) {
      joined = Types.join(joined, Types.boxed(result.type(), table), table);
    }
    return joined;
  }

  /** The narrowest type that holds every result, where an int constant counts by its value. */
  private static Primitive numeric(List<Tree> results) {
    for (Primitive type : Primitive.values()) {
      if (results.stream()
              .anyMatch(result -> Types.unboxed(result.type()) == type || type == Primitive.INT)
          && results.stream().allMatch(result -> fits(result, type))) {
        return type;
      }
    }
    return Primitive.DOUBLE;
  }

  private static boolean fits(Tree result, Primitive type) {
    Primitive own = Types.unboxed(result.type());
    return (own != null && own.widensTo(type))
        || (own == Primitive.INT
            && type.isNumeric()
            && result instanceof Tree.Constant constant
            && Folding.convert(constant.value(), type).equals(constant.value()));
  }
}
