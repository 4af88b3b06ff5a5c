package instdep.model.derived;

import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The def-use chains of a statement list: the one statement that binds each variable, the values
 * that it may take over, and the statements that read it. Immutable once made.
 */
public final class DefUse {
  /**
   * One value that a variable may take over.
   *
   * @param at the {@code Let}, {@code Exit}, {@code Loop} or {@code Try} that evaluates it
   * @param nextIteration whether a loop does so at the end of its body
   */
  public record Copy(Expr value, Stmt at, boolean nextIteration) {}

  /** All that is known of one variable. */
  private static final class Definition {
    @Nullable Stmt binder;
    int rank = -1;
    List<Copy> copies = List.of();
  }

  private final Map<Var, Definition> definitions = new HashMap<>();
  private int bound;
  private final Map<Integer, Stmt.Block> blocks = new HashMap<>();
  private final Map<Integer, List<Stmt.Exit>> exits = new HashMap<>();
  private final List<Stmt> readers = new ArrayList<>();
  private final List<Stmt.Return> returns = new ArrayList<>();

  public DefUse(List<Stmt> region) {
    scan(region);
  }

  public static DefUse of(Procedure procedure) {
    return new DefUse(procedure.body());
  }

  private void scan(Stmt statement) {
    if (statement instanceof Stmt.Leaf
        || statement instanceof Stmt.If
        || statement instanceof Stmt.Return
        || statement instanceof Stmt.Throw) {
      readers.add(statement);
    }
    if (statement instanceof Stmt.Let let) {
      copy(let.result(), let.value(), let, false);
    } else if (statement instanceof Stmt.Block block) {
      blocks.put(block.id(), block);
    } else if (statement instanceof Stmt.Exit exit) {
      exits.computeIfAbsent(exit.block(), id -> new ArrayList<>(2)).add(exit);
      Stmt.Block block = blocks.get(exit.block());
      for (int i = 0; block != null && i < block.results().size(); i++) {
        copy(block.results().get(i), exit.operands().get(i), exit, false);
      }
    } else if (statement instanceof Stmt.Loop loop) {
      for (Stmt.Loop.Parameter parameter : loop.parameters()) {
        bind(parameter.variable(), loop);
        copy(parameter.variable(), parameter.initial(), loop, false);
        copy(parameter.variable(), parameter.next(), loop, true);
      }
    } else if (statement instanceof Stmt.Return exit) {
      returns.add(exit);
    }
    for (List<Stmt> body : statement.bodies()) {
      scan(body);
    }
    if (statement instanceof Stmt.Leaf leaf) {
      Var result = leaf.result();
      if (result != null) {
        bind(result, leaf);
      }
    } else if (statement instanceof Stmt.Block block) {
      block.results().forEach(result -> bind(result, block));
    } else if (statement instanceof Stmt.Try attempt) {
      for (Stmt.Try.Merge merge : attempt.merges()) {
        bind(merge.variable(), attempt);
        merge.candidates().forEach(value -> copy(merge.variable(), value, attempt, false));
      }
    }
  }

  private void scan(List<Stmt> statements) {
    for (int i = 0, count = statements.size(); i < count; i++) {
      scan(statements.get(i));
    }
  }

  private Definition definition(Var variable) {
    Definition known = definitions.get(variable);
    if (known == null) {
      known = new Definition();
      definitions.put(variable, known);
    }
    return known;
  }

  private void bind(Var variable, Stmt binder) {
    Definition definition = definition(variable);
    definition.rank = bound;
    bound += definition.binder == null ? 1 : 0;
    definition.binder = binder;
  }

  private void copy(Var variable, Expr value, Stmt at, boolean nextIteration) {
    Definition definition = definition(variable);
    if (definition.copies.isEmpty()) {
      definition.copies = new ArrayList<>(2);
    }
    definition.copies.add(new Copy(value, at, nextIteration));
  }

  /** The statement that binds a variable; null for a parameter, or one bound outside the list. */
  public @Nullable Stmt binder(Expr value) {
    Definition known = value instanceof Var variable ? definitions.get(variable) : null;
    return known == null ? null : known.binder;
  }

  public List<Copy> copies(Var variable) {
    Definition known = definitions.get(variable);
    return known == null ? List.of() : known.copies;
  }

  /** The variable's place in the order of binding; -1 for one bound before the list. */
  public int rank(Var variable) {
    Definition known = definitions.get(variable);
    return known == null ? -1 : known.rank;
  }

  public List<Stmt.Return> returns() {
    return returns;
  }

  /** The variables that an exit binds; none if its block is outside the list. */
  public List<Var> results(Stmt.Exit exit) {
    Stmt.Block block = blocks.get(exit.block());
    return block == null ? List.of() : block.results();
  }

  /** The exits that name a block, in the order of the text. */
  public List<Stmt.Exit> exits(Stmt.Block block) {
    return exits.getOrDefault(block.id(), List.of());
  }

  /**
   * The statements that use their operands, in the order of the text: all but the exits, loops and
   * {@code try}s, which only pass values on to a merge.
   */
  public List<Stmt> readers() {
    return readers;
  }

  /** The variables in some values, and all those that these are computed from without a load. */
  public Set<Var> backwardSlice(Collection<? extends Expr> values) {
    return backwardSlice(values, variable -> List.of());
  }

  /** The same, where a variable is also computed from what {@code more} gives for it. */
  public Set<Var> backwardSlice(Collection<? extends Expr> values, Function<Var, List<Expr>> more) {
    Set<Var> slice = new HashSet<>();
    Deque<Expr> pending = new ArrayDeque<>(values);
    Consumer<Var> visit =
        variable -> {
          if (slice.add(variable)) {
            for (Copy copy : copies(variable)) {
              pending.add(copy.value());
            }
            for (Expr value : more.apply(variable)) {
              pending.add(value);
            }
          }
        };
    while (!pending.isEmpty()) {
      pending.remove().forEachVar(visit);
    }
    return slice;
  }

  /** The variables whose value some reader may get, directly or through merges. */
  public Set<Var> live() {
    return backwardSlice(readers.stream().flatMap(reader -> reader.operands().stream()).toList());
  }

  /** The expression that a value is a plain copy or reference cast of. */
  public Expr resolve(Expr value) {
    Expr current = value;
    while (true) {
      if (binder(current) instanceof Stmt.Let let) {
        current = let.value();
      } else if (current instanceof Expr.Cast cast && keepsObject(cast)) {
        current = cast.operand();
      } else {
        return current;
      }
    }
  }

  /** The non-null values, themselves no copies, that a reference may be a copy of. */
  public List<Expr> origins(Expr reference) {
    return trace(reference).stream()
        .filter(value -> !(value instanceof Var v) || copies(v).isEmpty())
        .toList();
  }

  /** The origins of a reference, and the variables on the way from them. */
  public Set<Expr> trace(Expr reference) {
    Set<Expr> seen = new LinkedHashSet<>();
    Deque<Expr> pending = new ArrayDeque<>(alternatives(reference));
    while (!pending.isEmpty()) {
      Expr value = pending.remove();
      if (seen.add(value) && value instanceof Var variable) {
        copies(variable).forEach(copy -> pending.addAll(alternatives(copy.value())));
      }
    }
    return seen;
  }

  /** The non-null subexpressions whose object a reference expression may yield. */
  public static List<Expr> alternatives(Expr reference) {
    if (reference instanceof Expr.Select select) {
      List<Expr> both = new ArrayList<>(alternatives(select.whenTrue()));
      both.addAll(alternatives(select.whenFalse()));
      return both;
    }
    if (reference instanceof Expr.Cast cast && keepsObject(cast)) {
      return alternatives(cast.operand());
    }
    return reference instanceof Expr.Null || reference instanceof Expr.Unset
        ? List.of()
        : List.of(reference);
  }

  private static boolean keepsObject(Expr.Cast cast) {
    return cast.type().isReference() && cast.operand().type().isReference();
  }
}
