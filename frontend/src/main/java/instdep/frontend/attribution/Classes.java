package instdep.frontend.attribution;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.body.CompactConstructorDeclaration;
import com.github.javaparser.ast.body.ConstructorDeclaration;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.body.Parameter;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.expr.SimpleName;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.ExplicitConstructorInvocationStmt;
import instdep.frontend.names.ClassSyntax;
import instdep.frontend.names.SourceClass;
import instdep.frontend.source.DeferredBody;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Routine;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Tree;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt.Call.Origin;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Attributes all the code of a class, and of the classes in it. */
record Classes(FileContext file, SourceClass type, ClassSyntax syntax) {
  void attribute() {
    type.complete();
    Iterator<MethodSymbol> written = type.members().written().iterator();
    for (BodyDeclaration<?> member : syntax.members()) {
      if (member instanceof MethodDeclaration method) {
        MethodSymbol symbol = written.next();
        method
            .getBody()
            .ifPresent(body -> DeferredBody.open(body, code -> method(symbol, method, code)));
      } else if (member instanceof ConstructorDeclaration constructor) {
        DeferredBody.open(
            constructor.getBody(),
            code ->
                constructor(
                    written.next(),
                    constructor,
                    constructor.getName(),
                    constructor.getParameters(),
                    code));
      } else if (member instanceof CompactConstructorDeclaration compact) {
        constructor(
            written.next(),
            compact,
            compact.getName(),
            syntax.recordComponents(),
            compact.getBody());
      } else if (member instanceof TypeDeclaration<?> nested) {
        new Classes(
                file,
                Objects.requireNonNull(type.memberClass(nested.getNameAsString())),
                ClassSyntax.of(nested))
            .attribute();
      }
    }
    for (MethodSymbol method : type.members().implicit()) {
      TypeDeclaration<?> declaration = (TypeDeclaration<?>) syntax.node();
      if (method.isConstructor()) {
        constructor(
            method, declaration.getName(), declaration.getName(), syntax.recordComponents(), null);
      } else {
        Body body = open(method);
        Span span = file.span(declaration.getName());
        List<Local> parameters =
            method.parameters().stream()
                .map(parameter -> new Local("$1", parameter, null))
                .toList();
        add(
            method,
            body,
            parameters,
            new ImplicitMethods(body, span).code(method, parameters),
            span);
      }
    }
    new Initializers(file, type, syntax).attribute();
  }

  private Body open(MethodSymbol method) {
    return new Body(
        file,
        type.scope().withTypes(method.typeParameters()),
        method.displayName(),
        method.result());
  }

  private static List<Local> declare(Body body, MethodSymbol method, List<Parameter> written) {
    List<Local> parameters = new ArrayList<>();
    written.forEach(
        parameter ->
            parameters.add(
                body.declare(parameter.getName(), method.parameters().get(parameters.size()))));
    return parameters;
  }

  private void add(MethodSymbol method, Body body, List<Local> parameters, Step code, Span span) {
    Procedure.Kind kind =
        method.isConstructor() ? Procedure.Kind.CONSTRUCTOR : Procedure.Kind.METHOD;
    file.add(
        new Routine(
            method.id(),
            body.name,
            type.closure(),
            kind,
            method.isStatic(),
            method.isPrivate(),
            parameters,
            method.result(),
            code,
            body.labels,
            span));
  }

  private void method(MethodSymbol method, MethodDeclaration node, BlockStmt block) {
    Body body = open(method);
    Span span = file.span(node);
    List<Local> parameters = declare(body, method, node.getParameters());
    Step code = body.statements.of(block);
    if (Modifier.isSynchronized(method.modifiers())) {
      Span name = file.span(node.getName());
      Tree monitor =
          method.isStatic()
              ? Trees.apply(
                  type.displayName() + ".class",
                  List.of(),
                  file.table().known("java.lang.Class").rawType(),
                  name)
              : body.names.self(type, name);
      code = Trees.block(List.of(new Step.Lock(monitor, span), code), span);
    }
    add(method, body, parameters, code, span);
  }

  private void constructor(
      MethodSymbol method,
      Node node,
      SimpleName name,
      List<Parameter> written,
      @Nullable BlockStmt block) {
    Body body = open(method);
    Span span = file.span(name);
    List<Local> parameters = declare(body, method, written);
    List<Step> steps = new ArrayList<>();
    Tree self = body.names.self(type, span);
    if (block == null
        || block.getStatements().stream()
            .noneMatch(ExplicitConstructorInvocationStmt.class::isInstance)) {
      steps.addAll(
          body.creations.superConstructor(
              new Creations.Site(self, null, false, Origin.HIDDEN, span, span),
              List.of(),
              Initializers.exist(syntax)));
    }
    if (block != null) {
      steps.add(body.statements.of(block));
    }
    if (!(node instanceof ConstructorDeclaration)) {
      for (Local component : parameters) {
        Span at = Objects.requireNonNull(component.declaration());
        steps.add(
            Trees.evaluate(
                body.operators.store(
                    body.names.field(
                        self, Objects.requireNonNull(type.fields().get(component.name())), at),
                    new Tree.Use(component, at),
                    at)));
      }
    }
    add(method, body, parameters, Trees.block(steps, file.span(node)), file.span(node));
  }
}
