package instdep.dependence.word;

import instdep.automaton.State;
import instdep.automaton.Transition;
import instdep.model.Expr;
import instdep.model.Label;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * An activation or an iteration, with the scopes around it: a control word in which the number of
 * iterations of each loop is a term. It runs the binding transducers forwards, on all variables at
 * once, and computes a value when it is first asked for.
 */
public final class WordScope {
  /** How deeply calls of helpers such as {@code left(i)} are followed for their results. */
  private static final int HELPER_DEPTH = 2;

  /** The most variables in such a helper. */
  private static final int HELPER_SIZE = 64;

  private final Applications table;
  private final @Nullable WordScope parent;
  private final Procedure procedure;
  private final Nesting nesting;
  private final @Nullable Stmt entry;
  private final int id;
  private final List<Term> counts;
  private final int helpers;
  private final Map<Var, Term> values = new HashMap<>();
  private final Map<Var, Formula> truths = new HashMap<>();
  private final Map<Label, LoopCarriers> loops = new HashMap<>();

  private WordScope(
      Applications table,
      @Nullable WordScope parent,
      Procedure procedure,
      @Nullable Stmt entry,
      int id,
      List<Term> counts,
      int helpers) {
    this.table = table;
    this.parent = parent;
    this.procedure = procedure;
    this.nesting = table.analyses().nesting(procedure);
    this.entry = entry;
    this.id = id;
    this.counts = counts;
    this.helpers = helpers;
  }

  /** Any activation of a procedure. All that is particular to it involves the {@code marks}. */
  public static WordScope start(Applications table, Procedure procedure, Term... marks) {
    WordScope scope =
        new WordScope(
            table, null, procedure, null, table.identity(new Object()), List.of(marks), 0);
    procedure.parameters().forEach(parameter -> scope.leaveOpen(parameter, true));
    return scope;
  }

  /** Any activation with the given arguments. */
  public static WordScope start(Applications table, Procedure procedure, List<Term> arguments) {
    WordScope scope = start(table, procedure);
    for (int i = 0; i < arguments.size(); i++) {
      scope.values.put(procedure.parameters().get(i), arguments.get(i));
    }
    return scope;
  }

  /** Any scope in which a letter is read, with all variables left open, in a table of its own. */
  public static WordScope before(WordAnalyses analyses, Transition letter) {
    State node = letter.node();
    WordScope scope =
        start(new Applications(analyses, false), node.procedure())
            .around(node.construct(), WordScope::openIteration);
    return letter.kind() == Transition.Kind.NEXT
        ? scope.openIteration((Stmt.Loop) node.construct())
        : scope;
  }

  private void leaveOpen(Var variable, boolean input) {
    if (isFollowed(variable)) {
      String name = entry instanceof Stmt.Loop loop ? name(loop, variable) : variable.name();
      values.put(variable, table.apply(name, new Application.Carrier(variable, id, input), counts));
    }
  }

  /** Whether the variable is an integer or a reference. */
  static boolean isFollowed(Var variable) {
    return variable.type().isIntegral() || variable.type().isReference();
  }

  /** What reports call a loop's variable. The counter of a for-each loop has no name in Java. */
  public static String name(Stmt.Loop loop, Var carrier) {
    return carrier.isTemporary() ? loop.label().name() + "_" + carrier.id() : carrier.name();
  }

  /** The activation that a call of this scope starts. */
  public WordScope call(Stmt.Call call, Procedure target) {
    return call(call, target, 0);
  }

  private WordScope call(Stmt.Call call, Procedure target, int depth) {
    int number = table.number(List.of(id, call.label(), target));
    WordScope callee = new WordScope(table, this, target, call, number, counts, depth);
    List<Var> parameters = target.parameters();
    for (int i = 0; parameters.size() == call.arguments().size() && i < parameters.size(); i++) {
      if (isFollowed(parameters.get(i))) {
        callee.values.put(parameters.get(i), term(call.arguments().get(i), call));
      }
    }
    return callee;
  }

  /** The iteration of a loop of this scope that so many others precede. */
  public WordScope iteration(Stmt.Loop loop, Term count) {
    List<Term> inner = new ArrayList<>(counts);
    inner.add(count);
    int number = table.number(List.of(id, loop.label()));
    return new WordScope(table, this, procedure, loop, number, inner, helpers);
  }

  /** Any iteration, with a symbol for its count. */
  public WordScope someIteration(Stmt.Loop loop) {
    return iteration(loop, table.free("#" + loop.next().name()));
  }

  /** Any iteration, with a symbol of its own for each of the loop's variables too. */
  public WordScope openIteration(Stmt.Loop loop) {
    WordScope scope = someIteration(loop);
    loop.parameters().forEach(parameter -> scope.leaveOpen(parameter.variable(), false));
    return scope;
  }

  /** The scope of a statement below this one in its activation, by iterations of some kind. */
  public WordScope around(Stmt statement, BiFunction<WordScope, Stmt.Loop, WordScope> enter) {
    Stmt.Loop loop = nesting.position(statement).loop();
    return loop == null || loop == entry ? this : enter.apply(around(loop, enter), loop);
  }

  public Applications table() {
    return table;
  }

  public @Nullable WordScope parent() {
    return parent;
  }

  public Procedure procedure() {
    return procedure;
  }

  public Nesting nesting() {
    return nesting;
  }

  /** The call or the loop; null for the first activation. */
  public @Nullable Stmt entry() {
    return entry;
  }

  /** Equal for the scopes whose words differ only in their counts. */
  int id() {
    return id;
  }

  /** The counts of all the loops around, outermost first. */
  public List<Term> counts() {
    return counts;
  }

  /** The count of an iteration. */
  public Term count() {
    return counts.get(counts.size() - 1);
  }

  public LoopCarriers carriers(Stmt.Loop loop) {
    return loops.computeIfAbsent(loop.label(), key -> new LoopCarriers(this, loop));
  }

  /** The value of an expression of a statement in this scope. */
  public Term term(Expr value, Stmt at) {
    return new ExpressionTerms(this, at).term(value);
  }

  /** When a boolean expression of a statement in this scope is true. */
  public Formula truth(Expr value, Stmt at) {
    return new ExpressionTerms(this, at).truth(value);
  }

  /** A value that is particular to this scope, and of which nothing else is known. */
  public Term unknown(String name, Object... keys) {
    List<Integer> key = new ArrayList<>(List.of(id));
    for (Object part : keys) {
      key.add(table.identity(part));
    }
    return table.unknown(name, key, counts);
  }

  public Term valueOf(Var variable) {
    WordScope home = homeOf(variable);
    if (home == null) {
      return unknown(variable.displayName(), variable);
    }
    Term value = home.values.get(variable);
    if (value == null) {
      value = isFollowed(variable) || home.isLoaded(variable) ? home.compute(variable) : null;
      if (value == null
          || value.mentions(symbol -> Application.of(symbol).depth() > Applications.MAX_DEPTH)) {
        value = home.unknown(variable.displayName(), variable);
      }
      home.values.put(variable, value);
    }
    return value;
  }

  private boolean isLoaded(Var variable) {
    return variable.type() == Type.Primitive.BOOLEAN
        && nesting.defUse().binder(variable) instanceof Stmt.Load;
  }

  Formula truthOf(Var variable) {
    WordScope home = Objects.requireNonNullElse(homeOf(variable), this);
    Formula truth = home.truths.get(variable);
    if (truth == null) {
      Stmt binder = homeOf(variable) == null ? null : nesting.defUse().binder(variable);
      if (binder instanceof Stmt.Let let) {
        truth = home.truth(let.value(), let);
      } else if (binder instanceof Stmt.Block block) {
        truth = Guards.mergedTruth(home, block, variable);
      }
      if (truth == null || truth.size() > Guards.MAX_SIZE) {
        truth =
            Formula.le(
                Term.ONE,
                home.isLoaded(variable) ? valueOf(variable) : home.unknown("?", variable));
      }
      home.truths.put(variable, truth);
    }
    return truth;
  }

  /** The scope that binds a variable; null if that is an iteration which has ended. */
  private @Nullable WordScope homeOf(Var variable) {
    Stmt binder = nesting.defUse().binder(variable);
    if (binder == null && !procedure.parameters().contains(variable)) {
      return null;
    }
    Stmt.Loop loop =
        binder instanceof Stmt.Loop own
            ? own
            : binder == null ? null : nesting.position(binder).loop();
    WordScope scope = this;
    while (scope.entry instanceof Stmt.Loop && scope.entry != loop) {
      scope = Objects.requireNonNull(scope.parent);
    }
    return loop == null || scope.entry == loop ? scope : null;
  }

  private @Nullable Term compute(Var variable) {
    Stmt binder = nesting.defUse().binder(variable);
    if (binder instanceof Stmt.Let let) {
      return new ExpressionTerms(this, let).known(let.value());
    }
    if (binder instanceof Stmt.Loop loop) {
      return Objects.requireNonNull(parent).carriers(loop).value(variable, count());
    }
    if (binder instanceof Stmt.Load load) {
      return MemoryReads.value(this, load);
    }
    if (binder instanceof Stmt.Block) {
      Set<Term> all = new HashSet<>();
      for (DefUse.Copy copy : nesting.defUse().copies(variable)) {
        if (!(copy.value() instanceof Expr.Unset)) {
          all.add(term(copy.value(), copy.at()));
        }
      }
      return all.size() == 1 ? all.iterator().next() : null;
    }
    if (binder instanceof Stmt.New || binder instanceof Stmt.NewArray) {
      List<Term> arguments = new ArrayList<>();
      if (binder instanceof Stmt.NewArray array) {
        array.lengths().forEach(length -> arguments.add(term(length, array)));
      }
      Application.Operator made =
          new Application.Allocation(id, table.identity(binder), arguments.size());
      arguments.addAll(counts);
      return table.apply(variable.displayName(), made, arguments);
    }
    return binder instanceof Stmt.Call call ? result(call) : null;
  }

  /** What a small helper with one return gives. */
  private @Nullable Term result(Stmt.Call call) {
    if (helpers == HELPER_DEPTH || call.targets().size() != 1 || call.foreign() != null) {
      return null;
    }
    Procedure helper = table.analyses().automaton().targets(call).get(0);
    if (helper.variableCount() > HELPER_SIZE) {
      return null;
    }
    Nesting inside = table.analyses().nesting(helper);
    List<Stmt.Return> returns = inside.defUse().returns();
    Stmt.Return only = returns.size() == 1 ? returns.get(0) : null;
    Expr value = only == null ? null : only.value();
    if (only == null || value == null || inside.position(only).loop() != null) {
      return null;
    }
    Term result = call(call, helper, helpers + 1).term(value, only);
    return result.mentions(
            symbol -> Application.of(symbol).operator() instanceof Application.Unknown)
        ? null
        : result;
  }
}
