package instdep.frontend.attribution;

import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.expr.ObjectCreationExpr;
import com.github.javaparser.ast.stmt.ExplicitConstructorInvocationStmt;
import com.github.javaparser.ast.type.ClassOrInterfaceType;
import instdep.frontend.names.ClassSyntax;
import instdep.frontend.names.SourceClass;
import instdep.frontend.names.TypeNames;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.Fit;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.JType.Variable;
import instdep.frontend.symbols.Members;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Closure;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Tree;
import instdep.model.Span;
import instdep.model.Stmt.Call.Origin;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Resolves {@code new}, and the calls between constructors. */
record Creations(Body body) {
  private static final Set<String> EMPTY_CONSTRUCTORS =
      Set.of("java.lang.Object", "java.lang.Enum", "java.lang.Record");

  /**
   * What a creation says besides its class and its arguments.
   *
   * @param self the object, if it exists already
   * @param outer the outer object, if it is written
   */
  record Site(
      @Nullable Tree self,
      @Nullable Tree outer,
      boolean diamond,
      Origin origin,
      Span name,
      Span span) {}

  Argument written(ObjectCreationExpr node) {
    Span span = body.span(node);
    ClassOrInterfaceType written = node.getType();
    List<Step> steps = new ArrayList<>();
    Tree outer =
        node.getScope().map(scope -> Trees.keep(body.expressions.of(scope), steps)).orElse(null);
    JType type = outer == null ? body.type(written) : memberType(outer.type(), written);
    int keyword =
        outer == null
            ? span.start()
            : Math.max(
                span.start(),
                span.file().text().lastIndexOf("new", body.span(written).start() - 3));
    Span name = new Span(span.file(), keyword, keyword + "new".length());
    List<Argument> arguments = body.calls.arguments(node.getArguments());
    Site site =
        new Site(null, outer, written.isUsingDiamondOperator(), Body.origin(node), name, span);
    List<BodyDeclaration<?>> members = node.getAnonymousClassBody().orElse(null);
    Argument created =
        members == null
            ? construct(type, site, arguments)
            : anonymous(type, site, arguments, new ClassSyntax(node, members));
    return steps.isEmpty() ? created : created.then(tree -> new Tree.Sequence(steps, tree, span));
  }

  private JType memberType(JType outer, ClassOrInterfaceType written) {
    for (JType bound : Types.bounds(outer)) {
      ClassSymbol member =
          bound instanceof ClassType type
              ? Members.memberClass(type.symbol(), written.getNameAsString())
              : null;
      if (member != null) {
        List<JType> arguments =
            new ArrayList<>(
                written
                    .getTypeArguments()
                    .map(list -> TypeNames.resolve(list, body.scope))
                    .orElse(List.of()));
        ClassType around = Types.asSuper(outer, Objects.requireNonNull(member.enclosing()));
        arguments.addAll(around == null ? List.of() : around.arguments());
        return new ClassType(member, arguments);
      }
    }
    return Special.UNKNOWN;
  }

  /** Allocates the object, then calls the constructor of its superclass and its initializers. */
  Argument anonymous(JType base, Site site, List<Argument> arguments, ClassSyntax syntax) {
    Span span = site.span();
    Local object = Local.temporary(Types.raw(base));
    Tree self = new Tree.Use(object, span);
    boolean isInterface = base instanceof ClassType type && type.symbol().isInterface();
    Argument parent =
        isInterface
            ? new Argument.Typed(self)
            : construct(
                base,
                new Site(self, site.outer(), site.diamond(), site.origin(), site.name(), span),
                arguments);
    Function<JType, Tree> rest =
        expected -> {
          Tree constructed = parent.complete(expected);
          JType extended =
              !site.diamond()
                  ? base
                  : isInterface ? inferred((ClassType) base, expected) : constructed.type();
          SourceClass type =
              SourceClass.local(
                  body.file.className(body.currentClass(), ""), syntax, body.scope, extended);
          new Classes(body.file, type, syntax).attribute();
          List<Step> steps = new ArrayList<>();
          steps.add(
              new Step.Declare(
                  object, new Tree.Allocate(type.closure(), type.rawType(), span), span));
          Trees.keep(constructed, steps);
          if (Initializers.exist(syntax)) {
            Trees.keep(Initializers.call(type, self, span), steps);
          }
          return new Tree.Sequence(steps, new Tree.Use(object, type.rawType(), span), span);
        };
    return site.diamond()
        ? new Argument.Generic(
            Types.raw(base),
            true,
            bounds -> {
              bounds.require(Fit.MAYBE);
              return Types.raw(base);
            },
            rest)
        : new Argument.Typed(rest.apply(Special.FREE));
  }

  private JType inferred(ClassType base, JType expected) {
    List<Variable> variables = new ArrayList<>();
    base.symbol()
        .typeParameters()
        .forEach(
            v -> variables.add(new Variable(v.name(), () -> Types.bounds(Types.raw(v)), null)));
    Inference inference = new Inference(variables, body.table);
    JType open = new ClassType(base.symbol(), List.copyOf(variables));
    inference.expect(open, expected);
    return inference.solve(open);
  }

  Argument construct(JType created, Site site, List<Argument> arguments) {
    Invocation invocation = new Invocation(body, arguments, site.span());
    List<Candidate> candidates = new ArrayList<>();
    if (created instanceof ClassType type) {
      body.file.construction(type, site.diamond(), arguments.size());
      for (MethodSymbol constructor : type.symbol().declared(MethodSymbol.CONSTRUCTOR)) {
        boolean inherited = site.self() != null && Modifier.isProtected(constructor.modifiers());
        if (Overloads.hasArity(constructor, arguments.size())
            && (inherited
                || Members.isAccessible(constructor, body.currentClass(), type.symbol()))) {
          candidates.add(
              site.diamond()
                  ? Candidate.diamond(constructor)
                  : Candidate.of(constructor, type, List.of()));
        }
      }
    }
    List<Overloads.Choice> choices = body.calls.choose(candidates, arguments);
    if (choices.isEmpty()) {
      Body.missingMember(created);
      List<Tree> objects = Stream.of(site.self(), site.outer()).filter(Objects::nonNull).toList();
      String name = created instanceof ClassType type ? type.symbol().displayName() : "";
      body.file.unresolvedCall(name.substring(name.lastIndexOf('.') + 1));
      return new Argument.Typed(
          invocation.opaque(
              objects, "the unresolved constructor in " + site.span().excerpt(), created));
    }
    Invocation.Builder builder =
        (candidate, trees, type) -> {
          boolean sibling =
              site.self() != null
                  && candidate.site() == body.currentClass()
                  && site.name().text().equals("this");
          Tree.Callee callee = body.callee(candidate.method(), null, site.origin(), site.name());
          return new Tree.Construct(
              site.self(),
              sibling ? Tree.Captures.NONE : captures(candidate.site(), site),
              callee,
              trees,
              type,
              site.span());
        };
    return choices.size() == 1
        ? invocation.of(choices.get(0), builder)
        : new Argument.Typed(invocation.any(choices, new ArrayList<>(), builder));
  }

  private Tree.Captures captures(ClassSymbol created, Site site) {
    if (!(created instanceof SourceClass type)) {
      return Tree.Captures.NONE;
    }
    Closure closure = type.closure();
    if (type.isInnerMember()) {
      return new Tree.Captures(
          closure, site.outer() != null ? site.outer() : outerObject(type, site), null);
    }
    if (type.isLocal()
        && !Modifier.isStatic(type.modifiers())
        && body.scope.classes().contains(type)) {
      // The rest of the class may capture more.
      return new Tree.Captures(closure, null, body.names.self(type, site.name()));
    }
    closure.fields().keySet().forEach(body.scope::capture);
    return new Tree.Captures(closure, null, null);
  }

  /** The innermost enclosing object that has the class as a member, and is not being built. */
  private Tree outerObject(SourceClass member, Site site) {
    ClassSymbol wanted = Objects.requireNonNull(member.enclosing());
    for (SourceClass type : body.scope.classes()) {
      boolean unborn = site.self() instanceof Tree.Use use && use.local() == type.closure().self();
      if (!unborn
          && (type == wanted
              || (type.isSubclassOf(wanted) && !Modifier.isPrivate(member.modifiers())))) {
        return body.names.self(type, site.name());
      }
    }
    return Trees.unknown(List.of(), wanted.rawType(), site.span());
  }

  /** {@code this(...)} or {@code super(...)}. */
  Step explicit(ExplicitConstructorInvocationStmt node) {
    Span span = body.span(node);
    List<Step> steps = new ArrayList<>();
    Tree outer =
        node.getExpression()
            .map(scope -> Trees.keep(body.expressions.of(scope), steps))
            .orElse(null);
    String keyword = node.isThis() ? "this" : "super";
    int start =
        Math.max(
            span.start(),
            span.file().text().indexOf(keyword, outer == null ? span.start() : outer.span().end()));
    Site site =
        new Site(
            body.names.self(body.currentClass(), span),
            outer,
            false,
            Origin.WRITTEN,
            new Span(span.file(), start, start + keyword.length()),
            new Span(span.file(), span.start(), span.end() - 1));
    List<Argument> arguments = body.calls.arguments(node.getArguments());
    if (node.isThis()) {
      steps.add(
          new Step.Evaluate(
              construct(body.currentClass().thisType(), site, arguments).complete(Special.FREE),
              span));
    } else {
      steps.addAll(superConstructor(site, arguments, Initializers.existAround(node)));
    }
    return new Step.Group(steps, false, span);
  }

  /** The call of the superclass's constructor, and then of the instance initializers. */
  List<Step> superConstructor(Site site, List<Argument> arguments, boolean hasInitializers) {
    SourceClass type = body.currentClass();
    List<Step> steps = new ArrayList<>();
    if (type.lacksSuperclass()
        || (!type.parents().isEmpty()
            && !EMPTY_CONSTRUCTORS.contains(type.parents().get(0).name()))) {
      steps.add(
          Trees.evaluate(
              construct(
                      type.lacksSuperclass() ? Special.UNKNOWN : type.supertypes().get(0),
                      site,
                      arguments)
                  .complete(Special.FREE)));
    }
    if (hasInitializers) {
      steps.add(
          Trees.evaluate(Initializers.call(type, body.names.self(type, site.span()), site.span())));
    }
    return steps;
  }
}
