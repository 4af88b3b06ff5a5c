package instdep.frontend.attribution;

import com.github.javaparser.ast.expr.LambdaExpr;
import com.github.javaparser.ast.expr.MethodReferenceExpr;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ArrayOf;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Intersection;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Tree;
import instdep.model.Span;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** Types the arguments and the result of a call, once its possible methods are known. */
record Invocation(Body body, List<Argument> arguments, Span span) {
  /** Makes the tree of a call from its converted arguments and its result's type. */
  interface Builder {
    Tree build(Candidate candidate, List<Tree> arguments, JType result);
  }

  /** The call of one method, which is finished later if the context can change its type. */
  Argument of(Overloads.Choice choice, Builder builder) {
    Candidate candidate = choice.candidate();
    Inference inference = new Inference(candidate.variables(), body.table);
    boolean hasLambda = false;
    for (int i = 0; i < arguments.size(); i++) {
      Argument argument = arguments.get(i);
      hasLambda |= waits(argument);
      if (argument instanceof Argument.Typed && !candidate.variables().isEmpty()) {
        inference.accept(candidate.parameter(i, choice.spread()), argument.type());
      }
    }
    Function<JType, Tree> rest =
        expected -> {
          inference.expect(candidate.result(), expected);
          List<Tree> trees = complete(choice, inference);
          return builder.build(
              candidate,
              convert(choice, inference, trees),
              body.names.definite(inference.solve(candidate.result())));
        };
    if (!inference.isOpen(candidate.result())) {
      return new Argument.Typed(rest.apply(Special.FREE));
    }
    return new Argument.Generic(
        estimate(choice, inference), hasLambda, bounds -> open(choice, bounds), rest);
  }

  /** Makes the call's inference part of that of the call around it, and returns its type. */
  private JType open(Overloads.Choice choice, BoundSet bounds) {
    Candidate candidate = choice.candidate();
    int unchecked = bounds.uncheckedConversions();
    bounds.declare(candidate.variables());
    for (int i = 0; i < arguments.size(); i++) {
      JType parameter = candidate.parameter(i, choice.spread());
      if (bounds.isOpen(parameter)) {
        arguments.get(i).constrain(bounds, parameter, true);
      }
    }
    return bounds.uncheckedConversions() > unchecked
        ? body.names.definite(Types.raw(candidate.result()))
        : candidate.result();
  }

  private static boolean waits(Argument argument) {
    return argument instanceof Argument.Functional
        || (argument instanceof Argument.Generic generic && generic.hasLambda());
  }

  /** A type for the result that fits wherever the real one may. */
  private JType estimate(Overloads.Choice choice, Inference inference) {
    JType result = choice.candidate().result();
    if (result instanceof ClassType) {
      return inference.settled(result);
    }
    Inference trial = new Inference(choice.candidate().variables(), body.table);
    for (int i = 0; i < arguments.size(); i++) {
      Argument argument = arguments.get(i);
      boolean known =
          argument instanceof Argument.Typed
              || (argument.type() instanceof ClassType type && type.arguments().isEmpty());
      trial.accept(
          choice.candidate().parameter(i, choice.spread()),
          known ? argument.type() : Special.UNKNOWN);
    }
    JType settled = inference.settled(result);
    if (!(settled instanceof Special || settled instanceof ArrayOf)) {
      return settled;
    }
    return trial.isReady(result) || trial.solve(result) == Special.FREE
        ? trial.solve(result)
        : Special.UNKNOWN;
  }

  /** Attributes the arguments, those first that tell most about the others. */
  private List<Tree> complete(Overloads.Choice choice, Inference inference) {
    Map<Integer, Tree> trees = new TreeMap<>();
    List<Integer> waiting = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      if (waits(arguments.get(i))) {
        waiting.add(i);
      } else {
        trees.put(
            i,
            complete(
                arguments.get(i), choice.candidate().parameter(i, choice.spread()), inference));
      }
    }
    while (!waiting.isEmpty()) {
      Integer next =
          waiting.stream()
              .filter(i -> isReady(choice.candidate().parameter(i, choice.spread()), inference))
              .findFirst()
              .orElse(waiting.get(0));
      waiting.remove(next);
      trees.put(
          next,
          complete(
              arguments.get(next), choice.candidate().parameter(next, choice.spread()), inference));
    }
    return new ArrayList<>(trees.values());
  }

  private static boolean isReady(JType formal, Inference inference) {
    Descriptor descriptor = Descriptor.of(formal);
    return descriptor == null || descriptor.parameters().stream().allMatch(inference::isReady);
  }

  private Tree complete(Argument argument, JType formal, Inference inference) {
    if (argument instanceof Argument.Typed typed) {
      return typed.tree();
    }
    if (!(argument instanceof Argument.Functional functional)) {
      Tree tree =
          argument.complete(waits(argument) ? inference.hint(formal) : inference.settled(formal));
      inference.accept(formal, tree.type());
      return tree;
    }
    Descriptor descriptor = Descriptor.of(formal);
    if (!(functional.node() instanceof LambdaExpr
            || functional.node() instanceof MethodReferenceExpr)
        || descriptor == null) {
      Tree tree = argument.complete(inference.solve(formal));
      inference.accept(formal, Special.UNKNOWN);
      return tree;
    }
    Lambdas.Typed lambda = body.lambdas.of(functional.node(), inference.solve(formal));
    for (int i = 0; i < lambda.parameters().size() && i < descriptor.parameters().size(); i++) {
      if (!inference.isReady(descriptor.parameters().get(i))) {
        inference.expect(descriptor.parameters().get(i), lambda.parameters().get(i));
      }
    }
    lambda.results().forEach(result -> inference.accept(descriptor.result(), result));
    return lambda.tree();
  }

  /** Converts the arguments to the parameters' types, and packs the trailing ones. */
  private List<Tree> convert(Overloads.Choice choice, Inference inference, List<Tree> trees) {
    List<Tree> converted = new ArrayList<>();
    for (int i = 0; i < trees.size(); i++) {
      JType parameter = choice.candidate().parameter(i, choice.spread());
      // Only now is it known what a lambda returns, which an entry may go on to compare.
      boolean function =
          arguments.get(i) instanceof Argument.Functional
              && parameter instanceof ClassType
              && !choice.candidate().method().owner().isSource();
      converted.add(
          body.conversions.convert(
              function
                  ? Trees.retype(trees.get(i), inference.solve(parameter), trees.get(i).span())
                  : trees.get(i),
              parameter instanceof Primitive || parameter == Special.UNKNOWN
                  ? parameter
                  : Special.FREE));
    }
    if (choice.spread()) {
      int last = choice.candidate().parameters().size() - 1;
      List<Tree> trailing = converted.subList(last, converted.size());
      Tree packed =
          Expressions.array(
              List.copyOf(trailing),
              inference.solve(choice.candidate().parameter(last, true)),
              span);
      trailing.clear();
      converted.add(packed);
    }
    return converted;
  }

  /** The call of any of several methods; {@code steps} already evaluate the receiver. */
  Tree any(List<Overloads.Choice> choices, List<Step> steps, Builder builder) {
    List<Tree> kept = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      Set<JType> expected = new LinkedHashSet<>();
      for (Overloads.Choice choice : choices) {
        expected.add(choice.candidate().widest(choice.candidate().parameter(i, choice.spread())));
      }
      JType target =
          expected.size() == 1
              ? expected.iterator().next()
              : new Intersection(List.copyOf(expected));
      kept.add(
          Trees.keep(
              arguments
                  .get(i)
                  .complete(
                      arguments.get(i) instanceof Argument.Functional ? target : Special.FREE),
              steps));
    }
    Invocation settled = new Invocation(body, Argument.typed(kept), span);
    List<Tree> calls =
        choices.stream().map(choice -> settled.of(choice, builder).complete(Special.FREE)).toList();
    JType type =
        calls.stream().allMatch(call -> call.type().erasure().equals(calls.get(0).type().erasure()))
            ? body.conversions.common(calls)
            : Special.UNKNOWN;
    Tree result = calls.get(calls.size() - 1);
    for (int i = calls.size() - 2; i >= 0; i--) {
      result = Trees.either(calls.get(i), result, type, span);
    }
    return new Tree.Sequence(steps, result, span);
  }

  /** A call that was not resolved, which may reach the arguments and some other objects. */
  Tree opaque(List<Tree> objects, String cause, JType type) {
    List<Tree> operands = new ArrayList<>(objects);
    arguments.forEach(
        argument ->
            operands.add(
                body.conversions.convert(argument.complete(Special.UNKNOWN), Special.UNKNOWN)));
    return new Tree.Opaque(operands, cause, type, span);
  }
}
