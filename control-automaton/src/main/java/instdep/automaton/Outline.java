package instdep.automaton;

import instdep.model.Label;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The tree of labels of one procedure. */
public final class Outline {
  private final State body;
  private final IdentityHashMap<Stmt, State> nodes = new IdentityHashMap<>();
  private final List<State> calls = new ArrayList<>();

  Outline(Procedure procedure) {
    body = new State(procedure);
    fill(body, procedure.body());
  }

  public State body() {
    return body;
  }

  public boolean contains(Stmt statement) {
    return nodes.containsKey(statement);
  }

  /** The node of a statement; for one without a label, the node around it. */
  public State nodeOf(Stmt statement) {
    State node = nodes.get(statement);
    if (node == null) {
      throw new IllegalArgumentException(statement.span() + " is not in " + body.procedure());
    }
    return node;
  }

  /** The node that holds a statement. */
  public State nodeAround(Stmt statement) {
    return labelOf(statement) == null ? nodeOf(statement) : nodeOf(statement).parent();
  }

  /** The nodes of the calls, in the order of the text. */
  public List<State> calls() {
    return Collections.unmodifiableList(calls);
  }

  /** All the nodes, parents first. */
  public List<State> nodes() {
    List<State> all = new ArrayList<>();
    collect(body, all);
    return all;
  }

  private static void collect(State node, List<State> all) {
    all.add(node);
    for (State child : node.children()) {
      collect(child, all);
    }
  }

  /** The names of the labels that a word can have first in the list, without building its tree. */
  static void firstLabels(List<Stmt> statements, Set<String> names) {
    for (Stmt statement : statements) {
      Label own = labelOf(statement);
      if (own != null) {
        names.add(own.name());
        continue;
      }
      for (Stmt.Branch branch : branches(statement)) {
        if (branch.label() == null) {
          firstLabels(branch.body(), names);
        } else {
          names.add(branch.label().name());
        }
      }
    }
  }

  private void fill(State node, List<Stmt> statements) {
    node.hold(statements);
    add(node, statements);
  }

  private void add(State around, List<Stmt> statements) {
    for (Stmt statement : statements) {
      Label own = labelOf(statement);
      State node = own == null ? around : around.grow(kindOf(statement), own, statement);
      nodes.put(statement, node);
      if (own == null) {
        for (Stmt.Branch branch : branches(statement)) {
          if (branch.label() == null) {
            add(around, branch.body());
          } else {
            fill(around.grow(State.Kind.BLOCK, branch.label(), statement), branch.body());
          }
        }
      } else if (statement instanceof Stmt.Leaf) {
        node.hold(List.of(statement));
        if (statement instanceof Stmt.Call) {
          calls.add(node);
        }
      } else {
        fill(node, statement.bodies().get(0));
      }
    }
  }

  private static State.Kind kindOf(Stmt statement) {
    if (statement instanceof Stmt.Leaf) {
      return statement instanceof Stmt.Call ? State.Kind.CALL : State.Kind.STATEMENT;
    }
    return statement instanceof Stmt.Loop ? State.Kind.LOOP : State.Kind.BLOCK;
  }

  private static @Nullable Label labelOf(Stmt statement) {
    if (statement instanceof Stmt.Leaf leaf) {
      return leaf.label();
    }
    if (statement instanceof Stmt.Loop loop) {
      return loop.label();
    }
    return statement instanceof Stmt.Block block ? block.label() : null;
  }

  /** The statement lists inside a statement that has no label of its own. */
  private static List<Stmt.Branch> branches(Stmt statement) {
    if (statement instanceof Stmt.If test) {
      return List.of(test.whenTrue(), test.whenFalse());
    }
    if (statement instanceof Stmt.Block block) {
      return List.of(new Stmt.Branch(null, block.body()));
    }
    if (statement instanceof Stmt.Try attempt) {
      List<Stmt.Branch> all = new ArrayList<>();
      all.add(new Stmt.Branch(null, attempt.body()));
      for (Stmt.Try.Handler handler : attempt.handlers()) {
        all.add(handler.branch());
      }
      return all;
    }
    return List.of();
  }
}
