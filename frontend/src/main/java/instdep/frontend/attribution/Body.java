package instdep.frontend.attribution;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.SimpleName;
import instdep.frontend.names.Scope;
import instdep.frontend.names.SourceClass;
import instdep.frontend.names.TypeNames;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.ClassTable;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Tree;
import instdep.model.Span;
import instdep.model.Stmt.Call.Origin;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The state of the attribution of one procedure, and the parts that do the work. */
final class Body {
  final FileContext file;
  final ClassTable table;
  final Conversions conversions;
  final NameResolution names;
  final Operators operators;
  final Expressions expressions;
  final Calls calls;
  final Creations creations;
  final Lambdas lambdas;
  final Patterns patterns;
  final Statements statements;
  final Loops loops;
  final Switches switches;

  /** The procedure's name in reports. */
  final String name;

  /** What returned values are converted to. */
  final JType result;

  /** The returned values before that. */
  final List<Tree> returned = new ArrayList<>();

  final Set<String> labels = new HashSet<>();

  /** Every assignment to a local so far. */
  private final List<Local> assignments = new ArrayList<>();

  Scope scope;

  /** How many calls to methods of the sources have been written so far. */
  int writtenCalls;

  Body(FileContext file, Scope scope, String name, JType result) {
    this.file = file;
    this.table = file.table();
    this.scope = scope;
    this.name = name;
    this.result = result;
    conversions = new Conversions(table);
    names = new NameResolution(this);
    operators = new Operators(this);
    expressions = new Expressions(this);
    calls = new Calls(this);
    creations = new Creations(this);
    lambdas = new Lambdas(this);
    patterns = new Patterns(this);
    statements = new Statements(this);
    loops = new Loops(this);
    switches = new Switches(this);
  }

  Span span(Node node) {
    return file.span(node);
  }

  /** A call in generated code has no place in the text. */
  static Origin origin(Node call) {
    return call.getRange().isPresent() ? Origin.WRITTEN : Origin.HIDDEN;
  }

  /** Notes a member that was not found, which tells that the classes have generated ones. */
  static void missingMember(JType holder) {
    for (JType bound : Types.bounds(holder)) {
      if (bound instanceof JType.ClassType type && type.symbol().isComplete()) {
        for (ClassSymbol ancestor : type.symbol().ancestors()) {
          if (ancestor instanceof SourceClass source) {
            source.noteMissingMember();
          }
        }
      }
    }
  }

  JType type(com.github.javaparser.ast.type.Type written) {
    return TypeNames.resolve(written, scope);
  }

  SourceClass currentClass() {
    return scope.classes().get(0);
  }

  /** Brings a new variable into scope. */
  Local declare(SimpleName name, JType type) {
    Local local = new Local(name.getIdentifier(), type, span(name));
    scope = scope.with(local, null);
    return local;
  }

  /** Does some work with more variables in scope, and forgets those that it declares. */
  <T> T scoped(List<Local> extra, Supplier<T> work) {
    Scope outside = scope;
    scope = scope.with(extra);
    try {
      return work.get();
    } finally {
      scope = outside;
    }
  }

  Tree.Callee callee(MethodSymbol method, @Nullable ClassSymbol dispatch, Origin origin, Span at) {
    writtenCalls += origin == Origin.WRITTEN && method.owner().isSource() ? 1 : 0;
    return new Tree.Callee(method, dispatch, origin, at);
  }

  List<JType> returnedTypes() {
    return returned.stream().map(Tree::type).toList();
  }

  /**
   * The types that must each fit a parameter for an expression to do so, where it was attributed
   * without one. What its context might have inferred otherwise is left open.
   */
  List<JType> operandTypes(Tree value) {
    List<Tree> operands = file.operands(value);
    if (!operands.isEmpty()) {
      return operands.stream().flatMap(operand -> operandTypes(operand).stream()).toList();
    } else if (value instanceof Tree.Sequence sequence) {
      return operandTypes(sequence.value());
    }
    JType type = value.type();
    if (value instanceof Tree.Invoke call) {
      MethodSymbol method = call.callee().method();
      if (!Types.mentions(method.result(), method.typeParameters()::contains)) {
        return List.of(type);
      } else if (!(method.result() instanceof JType.ClassType)) {
        return List.of(JType.Special.UNKNOWN);
      }
    } else if (!(value instanceof Tree.Construct)) {
      return List.of(type);
    }
    return List.of(
        type instanceof JType.ClassType generic
            ? new JType.ClassType(
                generic.symbol(),
                Collections.nCopies(generic.arguments().size(), JType.Special.UNKNOWN))
            : type);
  }

  void assign(Local local) {
    assignments.add(local);
  }

  /** A mark for {@link #assignedSince}. */
  int mark() {
    return assignments.size();
  }

  Set<Local> assignedSince(int mark) {
    return new LinkedHashSet<>(assignments.subList(mark, assignments.size()));
  }
}
