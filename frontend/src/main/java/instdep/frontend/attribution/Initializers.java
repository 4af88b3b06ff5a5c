package instdep.frontend.attribution;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.body.EnumConstantDeclaration;
import com.github.javaparser.ast.body.FieldDeclaration;
import com.github.javaparser.ast.body.InitializerDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.SimpleName;
import instdep.frontend.names.ClassSyntax;
import instdep.frontend.names.SourceClass;
import instdep.frontend.symbols.FieldSymbol;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.tree.Routine;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Tree;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt.Call.Origin;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Gathers the static and the instance initializers of a class into one procedure each. */
record Initializers(FileContext file, SourceClass type, ClassSyntax syntax) {
  /** Whether the class has code that runs for each new object. */
  static boolean exist(ClassSyntax syntax) {
    return syntax.members().stream().anyMatch(Initializers::initializesObjects);
  }

  /** The same for the class of the constructor that holds a statement. */
  static boolean existAround(Node node) {
    return node instanceof TypeDeclaration<?> type
        ? exist(ClassSyntax.of(type))
        : node.getParentNode().filter(Initializers::existAround).isPresent();
  }

  private static boolean initializesObjects(BodyDeclaration<?> member) {
    if (member instanceof FieldDeclaration field) {
      return !field.isStatic()
          && field.getVariables().stream()
              .anyMatch(variable -> variable.getInitializer().isPresent());
    }
    return member instanceof InitializerDeclaration block && !block.isStatic();
  }

  private static MethodSymbol method(SourceClass type) {
    return new MethodSymbol(
        type,
        "<instance>",
        Modifier.PRIVATE,
        false,
        () -> new MethodSymbol.Signature(List.of(), List.of(), Primitive.VOID),
        "");
  }

  static Tree call(SourceClass type, Tree self, Span span) {
    return new Tree.Invoke(
        self,
        new Tree.Callee(method(type), null, Origin.HIDDEN, span),
        List.of(),
        Primitive.VOID,
        span);
  }

  void attribute() {
    Span span = file.span(syntax.node());
    Body statics = new Body(file, type.scope(), type.displayName() + ".<clinit>", Primitive.VOID);
    List<Step> steps = steps(statics, true);
    if (!steps.isEmpty()) {
      file.add(
          new Routine(
              Routine.classInitializer(type),
              statics.name,
              type.closure(),
              Procedure.Kind.CLASS_INITIALIZER,
              true,
              true,
              List.of(),
              Primitive.VOID,
              Trees.block(steps, span),
              statics.labels,
              span));
    }
    if (!type.isInterface() && exist(syntax)) {
      Body body = new Body(file, type.scope(), type.displayName() + ".<init>", Primitive.VOID);
      file.add(
          new Routine(
              method(type).id(),
              body.name,
              type.closure(),
              Procedure.Kind.INSTANCE_INITIALIZER,
              false,
              true,
              List.of(),
              Primitive.VOID,
              Trees.block(steps(body, false), span),
              body.labels,
              span));
    }
  }

  private List<Step> steps(Body body, boolean isStatic) {
    List<Step> steps = new ArrayList<>();
    for (EnumConstantDeclaration constant :
        isStatic ? syntax.enumConstants() : List.<EnumConstantDeclaration>of()) {
      Span span = file.span(constant);
      Creations.Site site =
          new Creations.Site(null, null, false, Origin.HIDDEN, file.span(constant.getName()), span);
      List<Argument> arguments = body.calls.arguments(constant.getArguments());
      Argument created =
          constant.getClassBody().isEmpty()
              ? body.creations.construct(type.rawType(), site, arguments)
              : body.creations.anonymous(
                  type.rawType(),
                  site,
                  arguments,
                  new ClassSyntax(constant, constant.getClassBody()));
      steps.add(store(body, constant.getName(), created.complete(Special.FREE), span));
    }
    for (BodyDeclaration<?> member : syntax.members()) {
      if (member instanceof InitializerDeclaration block && block.isStatic() == isStatic) {
        steps.add(body.statements.of(block.getBody()));
      } else if (member instanceof FieldDeclaration declaration) {
        for (VariableDeclarator variable : declaration.getVariables()) {
          FieldSymbol field = field(variable.getName());
          if (field.isStatic() == isStatic && field.constant().isEmpty()) {
            variable
                .getInitializer()
                .ifPresent(
                    value ->
                        steps.add(
                            store(
                                body,
                                variable.getName(),
                                body.expressions.assigned(value, field.type()),
                                file.span(variable))));
          }
        }
      }
    }
    return steps;
  }

  private FieldSymbol field(SimpleName name) {
    return Objects.requireNonNull(type.fields().get(name.getIdentifier()));
  }

  private Step store(Body body, SimpleName name, Tree value, Span span) {
    FieldSymbol field = field(name);
    Span target = file.span(name);
    return Trees.evaluate(
        body.operators.store(
            body.names.field(
                field.isStatic() ? null : body.names.self(type, target), field, target),
            value,
            span));
  }
}
