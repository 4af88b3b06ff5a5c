package instdep.frontend.attribution;

import com.github.javaparser.ast.expr.MethodReferenceExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.SuperExpr;
import com.github.javaparser.ast.expr.ThisExpr;
import com.github.javaparser.ast.expr.TypeExpr;
import instdep.frontend.names.TypeNames;
import instdep.frontend.symbols.Fit;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ArrayOf;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.symbols.Subtyping;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Closure;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Tree;
import instdep.model.Span;
import instdep.model.Stmt.Call.Origin;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Attributes a method reference as the lambda that it abbreviates. */
record MethodReference(Body body, MethodReferenceExpr node, Closure closure) {
  /** Whether the reference may have that descriptor, as far as arity and void tell. */
  static Fit fits(Body body, MethodReferenceExpr node, Descriptor descriptor) {
    if (!(node.getScope() instanceof TypeExpr
        || node.getScope() instanceof NameExpr
        || node.getScope() instanceof ThisExpr)) {
      return Fit.MAYBE;
    }
    NameResolution.Meaning qualifier = body.names.meaning(node.getScope());
    if (!(holder(qualifier) instanceof ClassType type) || !type.symbol().isComplete()) {
      return Fit.MAYBE;
    }
    int count = descriptor.parameters().size();
    List<MethodSymbol> methods = named(node, type);
    List<MethodSymbol> fitting =
        methods.stream()
            .filter(
                method ->
                    Overloads.hasArity(method, isUnbound(qualifier, method) ? count - 1 : count)
                        && (descriptor.result() == Primitive.VOID
                            || method.isConstructor()
                            || method.result() != Primitive.VOID))
            .toList();
    return fitting.isEmpty() ? Fit.NO : Fit.MAYBE;
  }

  private static JType holder(NameResolution.Meaning qualifier) {
    return qualifier instanceof NameResolution.Value value
        ? value.tree().type()
        : qualifier instanceof NameResolution.TypeName name ? name.type() : Special.UNKNOWN;
  }

  private static List<MethodSymbol> named(MethodReferenceExpr node, ClassType type) {
    return node.getIdentifier().equals("new")
        ? type.symbol().declared(MethodSymbol.CONSTRUCTOR)
        : type.symbol().visible(node.getIdentifier());
  }

  /** Whether the first parameter would be the method's receiver. */
  private static boolean isUnbound(NameResolution.Meaning qualifier, MethodSymbol method) {
    return qualifier instanceof NameResolution.TypeName
        && !method.isStatic()
        && !method.isConstructor();
  }

  Lambdas.Typed attribute(@Nullable Descriptor descriptor, Tree object) {
    Span span = object.span();
    NameResolution.Meaning qualifier = body.names.meaning(node.getScope());
    List<Step> steps = new ArrayList<>();
    Local receiver =
        qualifier instanceof NameResolution.Value value
            ? Trees.keep(value.tree(), steps).local()
            : null;
    Body inner =
        body.scoped(
            receiver == null ? List.of() : List.of(receiver),
            () -> body.lambdas.open(closure, descriptor));
    NameResolution.Meaning inside =
        receiver == null
            ? qualifier
            : new NameResolution.Value(inner.names.use(receiver, body.span(node.getScope())));
    List<JType> types = descriptor == null ? List.of() : parameterTypes(descriptor, qualifier);
    List<Local> parameters = new ArrayList<>();
    types.forEach(
        type ->
            parameters.add(
                new Local("$" + (parameters.size() + 1), body.names.definite(type), null)));
    List<Tree> arguments =
        parameters.stream().<Tree>map(parameter -> new Tree.Use(parameter, span)).toList();
    Tree call;
    if (descriptor == null) {
      body.file.unresolvedCall(node.getIdentifier());
      call =
          new Tree.Opaque(
              inside instanceof NameResolution.Value value ? List.of(value.tree()) : List.of(),
              "the unresolved method reference " + span.excerpt(),
              Special.UNKNOWN,
              span);
    } else {
      call = call(inner, inside, arguments, span).complete(inner.result);
    }
    body.lambdas.close(inner, closure, parameters, inner.statements.result(call, span), span);
    return new Lambdas.Typed(new Tree.Sequence(steps, object, span), types, inner.returnedTypes());
  }

  private Calls.Site site(Span span) {
    Span name =
        new Span(
            span.file(),
            Math.max(span.start(), span.end() - node.getIdentifier().length()),
            span.end());
    List<JType> typeArguments =
        node.getTypeArguments().map(list -> TypeNames.resolve(list, body.scope)).orElse(List.of());
    return new Calls.Site(
        node.getIdentifier(),
        typeArguments,
        node.getScope() instanceof SuperExpr,
        Origin.WRITTEN,
        name,
        span);
  }

  /** The descriptor's parameters; where inference left one free, what a sole method takes. */
  private List<JType> parameterTypes(Descriptor descriptor, NameResolution.Meaning qualifier) {
    List<JType> types = new ArrayList<>(descriptor.parameters());
    if (!types.contains(Special.FREE) || !(holder(qualifier) instanceof ClassType type)) {
      return types;
    }
    List<MethodSymbol> methods = named(node, type);
    if (methods.size() == 1) {
      Candidate sole = Candidate.of(methods.get(0), type, List.of());
      List<JType> taken = new ArrayList<>(sole.parameters());
      if (isUnbound(qualifier, sole.method())) {
        taken.add(0, type);
      }
      for (int i = 0; i < types.size() && taken.size() == types.size(); i++) {
        if (types.get(i) == Special.FREE) {
          types.set(i, Types.boxed(sole.widest(taken.get(i)), body.table));
        }
      }
    }
    return types;
  }

  private Argument call(
      Body inner, NameResolution.Meaning qualifier, List<Tree> arguments, Span span) {
    Calls.Site site = site(span);
    JType type = qualifier instanceof NameResolution.TypeName name ? name.type() : Special.UNKNOWN;
    if (site.method().equals("new")) {
      if (type instanceof ArrayOf && arguments.size() == 1) {
        return new Argument.Typed(
            new Tree.NewArray(
                List.of(body.conversions.convert(arguments.get(0), Primitive.INT)),
                List.of(),
                type,
                span));
      }
      boolean diamond = type instanceof ClassType created && created.isRaw();
      return inner.creations.construct(
          type,
          new Creations.Site(null, null, diamond, Origin.WRITTEN, site.name(), span),
          Argument.typed(arguments));
    }
    if (type == Special.UNKNOWN || arguments.isEmpty()) {
      return inner.calls.qualified(qualifier, site, Argument.typed(arguments));
    }
    Tree first = arguments.get(0);
    ClassType inferred =
        type instanceof ClassType named && named.isRaw()
            ? Types.asSuper(first.type(), named.symbol())
            : null;
    Tree receiver = Trees.retype(first, inferred != null ? inferred : type, span);
    List<Argument> rest = Argument.typed(arguments.subList(1, arguments.size()));
    Overloads all = new Overloads(Argument.typed(arguments), body.table);
    boolean mayBeStatic =
        all.choose(inner.calls.candidates(type, site, arguments.size())).stream()
            .anyMatch(choice -> choice.candidate().method().isStatic());
    boolean mayBeUnbound =
        !(first.type() instanceof Primitive)
            && inner.calls.candidates(receiver.type(), site, rest.size()).stream()
                .anyMatch(candidate -> !candidate.method().isStatic());
    if (!mayBeUnbound || (mayBeStatic && Subtyping.of(first.type(), Types.raw(type)) == Fit.NO)) {
      return inner.calls.qualified(qualifier, site, Argument.typed(arguments));
    }
    Argument unbound = inner.calls.qualified(new NameResolution.Value(receiver), site, rest);
    if (!mayBeStatic) {
      return unbound;
    }
    Tree direct =
        inner.calls.qualified(qualifier, site, Argument.typed(arguments)).complete(Special.FREE);
    return unbound.then(
        tree ->
            Trees.either(
                tree,
                direct,
                tree.type().equals(direct.type()) ? tree.type() : Special.UNKNOWN,
                span));
  }
}
