package instdep.frontend.attribution;

import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.SuperExpr;
import com.github.javaparser.ast.expr.ThisExpr;
import com.github.javaparser.ast.expr.TypeExpr;
import com.github.javaparser.ast.type.ClassOrInterfaceType;
import instdep.frontend.names.Processors;
import instdep.frontend.names.Scope;
import instdep.frontend.names.SourceClass;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.FieldSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.ClassType;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.JType.Wildcard;
import instdep.frontend.symbols.Members;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Tree;
import instdep.model.Expr;
import instdep.model.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Resolves simple and qualified names, and {@code this}. */
record NameResolution(Body body) {
  /** What a name, or the part of one before a dot, stands for. */
  sealed interface Meaning {}

  record Value(Tree tree) implements Meaning {}

  record TypeName(JType type) implements Meaning {}

  /** A package, or something that was not found. */
  record Unresolved(String name) implements Meaning {}

  /** The meaning of an expression before a dot. */
  Meaning meaning(Expression node) {
    if (node instanceof NameExpr name) {
      return simple(name.getNameAsString(), body.span(node));
    } else if (node instanceof FieldAccessExpr access) {
      return select(meaning(access.getScope()), access.getNameAsString(), body.span(node));
    } else if (node instanceof TypeExpr type) {
      return type.getType() instanceof ClassOrInterfaceType named
          ? ambiguous(named)
          : new TypeName(body.type(type.getType()));
    }
    return new Value(body.expressions.of(node));
  }

  /** The parser takes any name before {@code ::} for a type. */
  private Meaning ambiguous(ClassOrInterfaceType name) {
    if (name.getTypeArguments().isPresent()) {
      return new TypeName(body.type(name));
    }
    Span span = body.span(name);
    return name.getScope()
        .map(outer -> select(ambiguous(outer), name.getNameAsString(), span))
        .orElseGet(() -> simple(name.getNameAsString(), span));
  }

  /** A name that must be a variable. */
  Tree value(Expression node) {
    Span span = body.span(node);
    return meaning(node) instanceof Value value
        ? value.tree()
        : new Tree.Opaque(
            incompleteObjects(span),
            "the unresolved name " + span.excerpt(),
            Special.UNKNOWN,
            span);
  }

  private Meaning simple(String name, Span span) {
    Scope.Binding binding = body.scope.variable(name);
    if (binding instanceof Scope.LocalBinding local) {
      return new Value(
          local.constant() != null
              ? new Tree.Constant(local.constant(), local.local().type(), span)
              : use(local.local(), span));
    } else if (binding instanceof Scope.FieldBinding found) {
      SourceClass holder = found.holder();
      boolean needsObject = !found.field().isStatic() && found.field().constant().isEmpty();
      return new Value(
          field(holder != null && needsObject ? self(holder, span) : null, found.field(), span));
    }
    JType type = body.scope.type(name);
    return type != null ? new TypeName(type) : new Unresolved(name);
  }

  private Meaning select(Meaning qualifier, String name, Span span) {
    if (qualifier instanceof Value value) {
      return new Value(member(value.tree(), name, span));
    } else if (qualifier instanceof Unresolved prefix) {
      ClassSymbol type = body.table.find(prefix.name() + "." + name);
      return type != null
          ? new TypeName(type.rawType())
          : new Unresolved(prefix.name() + "." + name);
    } else if (qualifier instanceof TypeName outer && outer.type() instanceof ClassType type) {
      FieldSymbol field = Members.field(type.symbol(), name);
      if (field != null && field.isStatic()) {
        return new Value(field(null, field, span));
      }
      ClassSymbol member = Members.memberClass(type.symbol(), name);
      if (member != null) {
        return new TypeName(member.rawType());
      }
    }
    return new Unresolved(span.excerpt());
  }

  private Tree member(Tree object, String name, Span span) {
    if (name.equals("length") && Types.element(object.type()) != null) {
      return new Tree.Pure(
          List.of(object), values -> new Expr.Length(values.get(0), span), Primitive.INT, span);
    }
    for (JType bound : Types.bounds(object.type())) {
      FieldSymbol field =
          bound instanceof ClassType type ? Members.field(type.symbol(), name) : null;
      if (field != null) {
        return field.isStatic() || field.constant().isPresent()
            ? Trees.let(object, unused -> field(null, field, span))
            : field(object, field, span);
      }
    }
    Body.missingMember(object.type());
    return new Tree.Opaque(List.of(object), "the unresolved field " + name, Special.UNKNOWN, span);
  }

  /** A field's value; a constant needs no object. */
  Tree field(@Nullable Tree object, FieldSymbol field, Span span) {
    Object constant = field.constant().orElse(null);
    if (constant != null) {
      return new Tree.Constant(constant, field.type(), span);
    }
    return new Tree.Member(
        object,
        field,
        definite(
            object == null
                ? field.type()
                : Types.memberType(field.type(), field.owner(), object.type())),
        span);
  }

  /** The type that a value has: Object where nothing constrains it. */
  JType definite(JType type) {
    return type == Special.FREE || type instanceof Wildcard
        ? Types.bounds(type).stream().findFirst().orElse(body.table.object())
        : type;
  }

  Tree use(Local local, Span span) {
    body.scope.capture(local);
    return new Tree.Use(local, span);
  }

  /** The current object of an enclosing class. */
  Tree self(SourceClass type, Span span) {
    body.scope.capture(type.closure().self());
    return new Tree.Use(type.closure().self(), type.thisType(), span);
  }

  /** {@code this} or {@code Outer.this}. */
  Tree self(ThisExpr node) {
    Span span = body.span(node);
    SourceClass type =
        node.getTypeName().isEmpty()
            ? body.currentClass()
            : enclosing(node.getTypeName().get().getIdentifier());
    return type != null
        ? self(type, span)
        : new Tree.Opaque(
            List.of(), "the unresolved name " + span.excerpt(), Special.UNKNOWN, span);
  }

  /** {@code super}, {@code Outer.super} or {@code Interface.super}: the object, under that type. */
  Tree parent(SuperExpr node) {
    Span span = body.span(node);
    String name = node.getTypeName().map(written -> written.getIdentifier()).orElse("");
    for (ClassType parent : body.currentClass().supertypes()) {
      if (parent.symbol().isInterface()
          && ("." + parent.symbol().displayName()).endsWith("." + name)) {
        return Trees.retype(self(body.currentClass(), span), parent, span);
      }
    }
    SourceClass type = Objects.requireNonNullElse(enclosing(name), body.currentClass());
    return Trees.retype(
        self(type, span),
        type.lacksSuperclass() || type.supertypes().isEmpty()
            ? Special.UNKNOWN
            : type.supertypes().get(0),
        span);
  }

  private @Nullable SourceClass enclosing(String simpleName) {
    return !simpleName.isEmpty()
            && body.scope.type(simpleName) instanceof ClassType type
            && type.symbol() instanceof SourceClass source
            && body.scope.classes().contains(source)
        ? source
        : null;
  }

  /** The enclosing objects that may inherit or be given a member which was not found. */
  List<Tree> incompleteObjects(Span span) {
    List<Tree> objects = new ArrayList<>();
    for (SourceClass type : body.scope.classes()) {
      if (!type.isComplete() || type.inherits(Processors.Kind.POSSIBLE)) {
        objects.add(self(type, span));
      }
    }
    return objects;
  }
}
