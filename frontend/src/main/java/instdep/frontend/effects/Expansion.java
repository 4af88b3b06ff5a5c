package instdep.frontend.effects;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs the steps of an entry for one call, emitting model statements. */
final class Expansion {
  /** Not {@link Field#STATE}, or each loop of a library would seem to write a collection's size. */
  private static final Field CARRIED =
      new Field("", "$carried", Type.Primitive.INT, false, false, false);

  private final Match match;
  private final List<Operand> operands;
  private final List<Expr> arguments = new ArrayList<>();
  private final Type result;
  private final Emitter out;
  private final CallInputs inputs;
  private final TermEmitter evaluator;
  private boolean misfit;

  /** Where the stream whose steps are running sends its elements; null outside such steps. */
  private @Nullable Sink sink;

  /** The body of an {@code each}, and whether it or one further on may stop the stream early. */
  private record Sink(Consumer<TypedExpr> body, boolean mayStop) {}

  Expansion(Match match, List<Operand> operands, Type result, Emitter out) {
    this.match = match;
    this.operands = widened(operands, match.method().parameters());
    this.result = result;
    this.out = out;
    for (Operand operand : this.operands) {
      arguments.add(operand.value());
    }
    inputs = new CallInputs(match, arguments);
    evaluator = new TermEmitter(match, arguments, inputs, result, out, this::steps);
  }

  /**
   * An integer is widened without a cast elsewhere, but an entry computes in its arguments' types.
   */
  private static List<Operand> widened(List<Operand> operands, List<Type> parameters) {
    List<Operand> all = new ArrayList<>(operands);
    int first = all.size() - parameters.size();
    for (int i = Math.max(0, first); i < all.size(); i++) {
      Expr value = all.get(i).value();
      Type declared = parameters.get(i - first);
      if (declared == Type.Primitive.LONG
          && value.type().isIntegral()
          && value.type() != declared) {
        all.set(i, Operand.of(new Expr.Cast(value, declared)));
      }
    }
    return all;
  }

  @Nullable Expr run() {
    if (match.locks()) {
      out.lock(arguments.get(0));
    }
    return run(() -> steps(match.entry().body(), parameters(), result));
  }

  /** Runs the steps of the receiver, which an earlier call has deferred. */
  @Nullable Expr run(Deferred deferred) {
    List<TypedExpr> values =
        operands.stream().skip(1).map(each -> TypedExpr.of(each, each.value().type())).toList();
    inputs.recall(deferred);
    return run(() -> steps(deferred.body(), deferred.scope(values), result));
  }

  private @Nullable Expr run(Supplier<@Nullable TypedExpr> work) {
    try {
      TypedExpr returned = work.get();
      Misfit.unless(!misfit);
      Expr value = null;
      if (result != Type.Primitive.VOID) {
        value =
            returned == null
                ? out.let(inputs.dependent(result))
                : TermEmitter.convert(returned.expr(), result);
      }
      useRemainingArguments();
      return value;
    } catch (Misfit e) {
      return out.opaque(
          arguments,
          result,
          "a call to "
              + match.displayName()
              + ", which its entry in "
              + match.entry().origin()
              + " does not fit");
    }
  }

  /** The call reads each argument even where the entry has no use for it, as with a capacity. */
  private void useRemainingArguments() {
    List<Expr> unused = inputs.unused();
    if (!match.method().isStatic()) {
      unused.remove(arguments.get(0));
    }
    if (!unused.isEmpty()) {
      out.let(new Expr.Unknown(List.copyOf(unused), Type.Primitive.INT));
    }
  }

  private Map<String, TypedExpr> parameters() {
    Map<String, TypedExpr> scope = new HashMap<>();
    List<Type> types = match.method().parameters();
    int first = match.method().isStatic() ? 0 : 1;
    Misfit.unless(operands.size() == first + types.size());
    if (first == 1) {
      scope.put("this", TypedExpr.of(operands.get(0), new Type.Named(match.owner())));
    }
    List<Selector.Parameter> named = match.selector().parameters();
    for (int i = 0; named != null && i < types.size(); i++) {
      scope.put(named.get(i).name(), TypedExpr.of(operands.get(first + i), types.get(i)));
    }
    return scope;
  }

  /** Returns what the steps return, if anything; {@code wanted} is the type that it should have. */
  private @Nullable TypedExpr steps(
      List<Step> steps, Map<String, TypedExpr> outer, @Nullable Type wanted) {
    Map<String, TypedExpr> scope = new HashMap<>(outer);
    for (Step step : steps) {
      TypedExpr returned = null;
      if (step instanceof Step.Return s) {
        returned = evaluator.value(s.value(), scope, wanted == Type.Primitive.VOID ? null : wanted);
      } else if (step instanceof Step.If s) {
        returned = test(s, scope, wanted);
      } else if (step == Step.Word.PURE) {
        returned = pure();
      } else {
        perform(step, scope);
      }
      if (returned != null) {
        return returned;
      }
    }
    return null;
  }

  private void perform(Step step, Map<String, TypedExpr> scope) {
    if (step instanceof Step.Bind s) {
      scope.put(s.name(), evaluator.value(s.value(), scope, null));
    } else if (step instanceof Step.Write s) {
      TermEmitter.Place place = evaluator.place(s.place(), scope);
      Expr value = evaluator.value(s.value(), scope, place.type()).expr();
      out.store(
          place.location(),
          place.type().isReference() ? value : TermEmitter.convert(value, place.type()));
    } else if (step instanceof Step.Change s) {
      TermEmitter.Place place = evaluator.place(s.place(), scope);
      Expr old = evaluator.load(place, null).expr();
      // Changing references permutes them, so that no others appear.
      out.store(place.location(), old.type().isReference() ? old : inputs.dependent(old.type()));
    } else if (step instanceof Step.Evaluate s) {
      evaluator.value(s.term(), scope, null);
    } else if (step instanceof Step.Lock s) {
      out.lock(evaluator.reference(s.monitor(), scope).expr());
    } else if (step instanceof Step.Repeat s) {
      nested(out::repeat, s.body(), scope);
    } else if (step instanceof Step.Count s) {
      count(s, scope);
    } else if (step instanceof Step.Each s) {
      each(s, scope);
    } else if (step instanceof Step.Yield s) {
      if (sink == null) {
        throw new Misfit();
      }
      Sink next = sink;
      next.body().accept(evaluator.value(s.value(), scope, null));
    } else if (step instanceof Step.When s) {
      Expr condition = evaluator.value(s.condition(), scope, Type.Primitive.BOOLEAN).expr();
      Misfit.unless(condition.type() == Type.Primitive.BOOLEAN);
      nested(body -> out.when(condition, body), s.body(), scope);
    } else if (step == Step.Word.OPAQUE) {
      out.opaque(arguments, Type.Primitive.VOID, opaqueCause());
    }
  }

  private void count(Step.Count loop, Map<String, TypedExpr> scope) {
    Expr from = evaluator.integer(loop.from(), scope);
    Expr to = evaluator.integer(loop.to(), scope);
    Map<String, TypedExpr> inner = new HashMap<>(scope);
    nested(
        body ->
            out.count(
                from,
                to,
                sink != null && sink.mayStop(),
                index -> {
                  inner.put(loop.name(), TypedExpr.of(index));
                  body.run();
                }),
        loop.body(),
        inner);
  }

  /** Fuses a pipeline: the stream's own steps run, with the body in the place of each yield. */
  private void each(Step.Each loop, Map<String, TypedExpr> scope) {
    TypedExpr stream = evaluator.reference(loop.stream(), scope);
    Deferred source = out.deferred(stream.expr());
    if (source == null) {
      out.opaque(arguments, Type.Primitive.VOID, evaluator.madeElsewhere(stream));
      return;
    }
    Sink outer = sink;
    Type element = stream.contents().size() == 1 ? stream.contents().get(0) : Type.OBJECT;
    Consumer<TypedExpr> body =
        value -> {
          Map<String, TypedExpr> inner = new HashMap<>(scope);
          inner.put(loop.name(), value.narrowed(element));
          withSink(outer, () -> steps(loop.body(), inner, null));
        };
    inputs.recall(source);
    withSink(
        new Sink(body, loop.mayStop() || (outer != null && outer.mayStop())),
        () -> steps(source.body(), source.scope(List.of()), null));
  }

  private void withSink(@Nullable Sink inner, Runnable work) {
    Sink before = sink;
    sink = inner;
    try {
      work.run();
    } finally {
      sink = before;
    }
  }

  /**
   * Emits a loop or branch. What its body reads leaves through a new object, so that the result of
   * {@code contains} is seen to depend on those of {@code equals}.
   */
  private void nested(Consumer<Runnable> construct, List<Step> body, Map<String, TypedExpr> scope) {
    Location carrier = new Location.Member(out.allocate((Type.Named) Type.OBJECT), CARRIED);
    construct.accept(
        () -> {
          int mark = inputs.mark();
          try {
            steps(body, scope, null);
          } catch (Misfit e) {
            // The emitter must get to close the construct.
            misfit = true;
          }
          out.store(carrier, inputs.forget(mark, CARRIED.type()));
        });
    evaluator.load(new TermEmitter.Place(carrier, CARRIED.type(), List.of()), null);
  }

  /** Only an immutable result can be a function of the arguments alone. */
  private @Nullable TypedExpr pure() {
    if (result == Type.Primitive.VOID) {
      return null;
    }
    return TypedExpr.of(
        match.effects().isImmutable(result)
            ? inputs.function(arguments, result)
            : Objects.requireNonNull(out.opaque(arguments, result, opaqueCause())));
  }

  private String opaqueCause() {
    return "a call to " + match.displayName() + ", which may run any code";
  }

  private @Nullable TypedExpr test(
      Step.If test, Map<String, TypedExpr> scope, @Nullable Type wanted) {
    Term term = test.subject();
    TypedExpr subject =
        term == null ? TypedExpr.of(new Expr.Null()) : evaluator.value(term, scope, null);
    for (TypedExpr refined : new StaticTests(match.effects(), out).matches(test, subject)) {
      Map<String, TypedExpr> inner = new HashMap<>(scope);
      if (term instanceof Term.Name name) {
        inner.put(name.name(), refined);
      }
      TypedExpr returned = steps(test.body(), inner, wanted);
      if (returned != null) {
        return returned;
      }
    }
    return null;
  }
}
