package instdep.frontend.attribution;

import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.ObjectCreationExpr;
import com.github.javaparser.ast.expr.SuperExpr;
import instdep.frontend.names.Processors;
import instdep.frontend.names.SourceClass;
import instdep.frontend.names.TypeNames;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ArrayOf;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.JType.Wildcard;
import instdep.frontend.symbols.Members;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Tree;
import instdep.model.Expr;
import instdep.model.Expr.Binary.Op;
import instdep.model.Span;
import instdep.model.Stmt.Call.Origin;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Resolves method calls. */
record Calls(Body body) {
  /**
   * What a call says besides its receiver and arguments.
   *
   * @param direct whether it goes through {@code super}
   */
  record Site(
      String method,
      List<JType> typeArguments,
      boolean direct,
      Origin origin,
      Span name,
      Span span) {}

  Argument written(MethodCallExpr node) {
    Expression qualifier = node.getScope().orElse(null);
    List<JType> typeArguments =
        node.getTypeArguments().map(list -> TypeNames.resolve(list, body.scope)).orElse(List.of());
    Site site =
        new Site(
            node.getNameAsString(),
            typeArguments,
            qualifier instanceof SuperExpr,
            Body.origin(node),
            body.span(node.getName()),
            body.span(node));
    return qualifier == null
        ? unqualified(site, arguments(node.getArguments()))
        : qualified(body.names.meaning(qualifier), site, arguments(node.getArguments()));
  }

  /** A call that Java makes without being told. */
  Tree hidden(Tree receiver, String method, List<Tree> arguments, Span span) {
    return qualified(
            new NameResolution.Value(receiver),
            new Site(method, List.of(), false, Origin.HIDDEN, span, span),
            Argument.typed(arguments))
        .complete(Special.FREE);
  }

  List<Argument> arguments(List<Expression> nodes) {
    List<Argument> arguments = new ArrayList<>(nodes.size());
    for (Expression written : nodes) {
      Expression node = Lambdas.bare(written);
      Expression shape = Lambdas.functional(node);
      if (shape != null) {
        arguments.add(new Argument.Functional(node, new FunctionShape(body, shape), body));
      } else if (node instanceof MethodCallExpr call) {
        arguments.add(written(call));
      } else if (node instanceof ObjectCreationExpr creation) {
        arguments.add(body.creations.written(creation));
      } else {
        Tree value = body.expressions.of(node);
        arguments.add(new Argument.Typed(value, body.operandTypes(value)));
      }
    }
    return arguments;
  }

  private Argument unqualified(Site site, List<Argument> arguments) {
    for (SourceClass type : body.scope.classes()) {
      if (type.visible(site.method()).stream().anyMatch(m -> Members.isMember(m, type))) {
        List<Overloads.Choice> choices =
            choose(candidates(type.thisType(), site, arguments.size()), arguments);
        if (choices.isEmpty()) {
          Body.missingMember(type.thisType());
        }
        boolean needsObject =
            choices.stream().anyMatch(choice -> !choice.candidate().method().isStatic());
        return call(
            needsObject ? body.names.self(type, site.name()) : null, choices, site, arguments);
      }
    }
    // An import by name hides those on demand, if one of its methods fits.
    List<Overloads.Choice> choices = imported(site, arguments, true);
    choices = choices.isEmpty() ? imported(site, arguments, false) : choices;
    if (choices.isEmpty()
        && !body.scope.file().mayLackStatic(site.method())
        && body.scope.classes().stream().allMatch(ClassSymbol::isComplete)) {
      body.scope.classes().forEach(type -> Body.missingMember(type.thisType()));
    }
    return call(null, choices, site, arguments);
  }

  private List<Overloads.Choice> imported(Site site, List<Argument> arguments, boolean byName) {
    List<Candidate> found = new ArrayList<>();
    for (ClassSymbol owner : body.scope.file().staticImports(site.method(), byName)) {
      for (Candidate candidate : candidates(owner.rawType(), site, arguments.size())) {
        if (candidate.method().isStatic()
            && found.stream().noneMatch(seen -> seen.method() == candidate.method())) {
          found.add(candidate);
        }
      }
    }
    return byName && !body.scope.file().staticImports(site.method(), false).isEmpty()
        ? new Overloads(arguments, body.table).applicable(found, false)
        : choose(found, arguments);
  }

  Argument qualified(NameResolution.Meaning qualifier, Site site, List<Argument> arguments) {
    Tree receiver = qualifier instanceof NameResolution.Value value ? value.tree() : null;
    JType type =
        receiver != null
            ? receiver.type()
            : qualifier instanceof NameResolution.TypeName name ? name.type() : Special.UNKNOWN;
    List<Candidate> candidates = candidates(type, site, arguments.size());
    if (receiver == null) {
      candidates.removeIf(candidate -> !candidate.method().isStatic());
    }
    List<Overloads.Choice> choices = choose(candidates, arguments);
    if (choices.isEmpty() && site.origin() == Origin.WRITTEN) {
      Body.missingMember(type);
    }
    return call(receiver, choices, site, arguments);
  }

  /** The methods of a type that have the name, take that many arguments, and may be called here. */
  List<Candidate> candidates(JType type, Site site, int count) {
    List<JType> bounds = Types.bounds(type);
    List<Candidate> found = new ArrayList<>();
    for (JType bound : bounds.isEmpty() ? List.of(body.table.object()) : bounds) {
      if ((bound instanceof ArrayOf ? body.table.object() : bound) instanceof ClassType holder) {
        for (MethodSymbol method : holder.symbol().visible(site.method())) {
          if (Overloads.hasArity(method, count)
              && (bound instanceof ArrayOf || isCallable(method, holder.symbol(), site))) {
            found.add(Candidate.of(method, holder, site.typeArguments()));
          }
        }
      }
    }
    return found;
  }

  private boolean isCallable(MethodSymbol method, ClassSymbol holder, Site site) {
    return Members.isMember(method, holder)
        && Members.isAccessible(method, body.currentClass(), site.direct() ? null : holder);
  }

  /** The methods that may be called; none if one that was not found may be. */
  List<Overloads.Choice> choose(List<Candidate> candidates, List<Argument> arguments) {
    if (candidates.size() == 1
        && !candidates.get(0).method().isVarargs()
        && isClosed(candidates.get(0))
        && !mayGain(candidates.get(0), Processors.Kind.POSSIBLE)) {
      return List.of(new Overloads.Choice(candidates.get(0), false));
    }
    List<Overloads.Choice> choices = new Overloads(arguments, body.table).choose(candidates);
    return choices.stream()
            .allMatch(choice -> isClosed(choice.candidate()) || isExact(choice, arguments))
        ? choices
        : List.of();
  }

  /** Whether all the overloads of the method are known. */
  private static boolean isClosed(Candidate candidate) {
    return (candidate.method().isConstructor() || candidate.site().isComplete())
        && !mayGain(candidate, Processors.Kind.MEMBERS);
  }

  private static boolean mayGain(Candidate candidate, Processors.Kind kind) {
    return candidate.site() instanceof SourceClass type && type.inherits(kind);
  }

  /** Whether no missing supertype can have an overload that fits better. */
  private static boolean isExact(Overloads.Choice choice, List<Argument> arguments) {
    List<Type> given = arguments.stream().map(argument -> argument.type().erasure()).toList();
    return choice.candidate().method().owner().isSource()
        && !choice.spread()
        && given.equals(Types.erasures(choice.candidate().parameters()));
  }

  private Argument call(
      @Nullable Tree receiver,
      List<Overloads.Choice> choices,
      Site site,
      List<Argument> arguments) {
    Invocation invocation = new Invocation(body, arguments, site.span());
    if (choices.size() == 1) {
      return invocation.of(
          choices.get(0),
          (candidate, trees, type) -> invoke(receiver, candidate, site, trees, type));
    }
    if (choices.isEmpty()) {
      body.file.unresolvedCall(site.method());
      List<Tree> objects =
          receiver != null ? List.of(receiver) : body.names.incompleteObjects(site.name());
      return new Argument.Typed(
          invocation.opaque(objects, "the unresolved call to " + site.method(), Special.UNKNOWN));
    }
    List<Step> steps = new ArrayList<>();
    Tree kept = receiver == null ? null : Trees.keep(receiver, steps);
    return new Argument.Typed(
        invocation.any(
            choices,
            steps,
            (candidate, trees, type) -> invoke(kept, candidate, site, trees, type)));
  }

  private Tree invoke(
      @Nullable Tree receiver, Candidate candidate, Site site, List<Tree> arguments, JType type) {
    MethodSymbol method = candidate.method();
    Span span = site.span();
    body.file.call(method, candidate.site(), receiver == null ? Special.NULL : receiver.type());
    if (method.isStatic() || receiver == null) {
      Tree operator = operator(method, arguments, type, span);
      Tree call =
          operator != null
              ? operator
              : new Tree.Invoke(
                  null,
                  body.callee(method, null, site.origin(), site.name()),
                  arguments,
                  type,
                  span);
      return receiver == null ? call : Trees.let(receiver, unused -> call);
    }
    boolean onArray = Types.element(receiver.type()) != null;
    Tree.Callee callee =
        body.callee(
            method, site.direct() || onArray ? null : candidate.site(), site.origin(), site.name());
    JType result = type;
    if (onArray && method.name().equals("clone")) {
      result = receiver.type();
    } else if (method.name().equals("getClass")
        && arguments.isEmpty()
        && type instanceof ClassType reflected) {
      result =
          new ClassType(
              reflected.symbol(), List.of(new Wildcard(Types.raw(receiver.type()), null)));
    }
    return new Tree.Invoke(receiver, callee, arguments, result, span);
  }

  /** The model's operator for a library method, if it has one. */
  private static @Nullable Tree operator(
      MethodSymbol method, List<Tree> arguments, JType type, Span span) {
    return switch (method.owner().name().replace("StrictMath", "Math") + "." + method.name()) {
      case "java.lang.Math.min",
          "java.lang.Integer.min",
          "java.lang.Long.min",
          "java.lang.Double.min",
          "java.lang.Float.min" ->
          Trees.binary(Op.MIN, arguments.get(0), arguments.get(1), type, span);
      case "java.lang.Math.max",
          "java.lang.Integer.max",
          "java.lang.Long.max",
          "java.lang.Double.max",
          "java.lang.Float.max" ->
          Trees.binary(Op.MAX, arguments.get(0), arguments.get(1), type, span);
      case "java.lang.Math.abs" -> Trees.unary(Expr.Unary.Op.ABS, arguments.get(0), type, span);
      default -> null;
    };
  }
}
