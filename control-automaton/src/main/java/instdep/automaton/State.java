package instdep.automaton;

import instdep.model.Label;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A node of a procedure's tree of labels. Compared by identity. */
public final class State {
  /** What the node is in the source. */
  public enum Kind {
    BODY,
    /** A branch of a conditional, a handler, or a labelled block. */
    BLOCK,
    LOOP,
    /** A call. One with a single target is no state of the automaton: it leads to that body. */
    CALL,
    STATEMENT
  }

  private final Kind kind;
  private final Procedure procedure;
  private final @Nullable State parent;
  private final @Nullable Label label;
  private final @Nullable Stmt construct;
  private final int rank;
  private final List<Stmt> statements = new ArrayList<>(0);
  private final Map<String, State> children;

  /** Creates the node of a procedure's body. */
  State(Procedure procedure) {
    this(Kind.BODY, procedure, null, null, null);
  }

  private State(
      Kind kind,
      Procedure procedure,
      @Nullable State parent,
      @Nullable Label label,
      @Nullable Stmt construct) {
    this.kind = kind;
    this.procedure = procedure;
    this.parent = parent;
    this.label = label;
    this.construct = construct;
    this.children = kind == Kind.CALL || kind == Kind.STATEMENT ? Map.of() : new LinkedHashMap<>(4);
    this.rank = parent == null ? 0 : parent.children.size();
  }

  /** The child with that label, made if it is new. Only {@link Outline} grows the tree. */
  State grow(Kind childKind, Label childLabel, Stmt childConstruct) {
    State child = children.get(childLabel.name());
    if (child == null) {
      child = new State(childKind, procedure, this, childLabel, childConstruct);
      children.put(childLabel.name(), child);
    }
    return child;
  }

  void hold(List<Stmt> more) {
    statements.addAll(more);
  }

  public Kind kind() {
    return kind;
  }

  public Procedure procedure() {
    return procedure;
  }

  /** The enclosing node; a body has none. */
  public State parent() {
    return Objects.requireNonNull(parent);
  }

  /** The name of the label; for a body, that of the procedure. */
  public String name() {
    return label == null ? procedure.name() : label.name();
  }

  public Span span() {
    return label == null ? procedure.span() : label.span();
  }

  /** The statement that makes the node, such as the conditional of a branch; a body has none. */
  public Stmt construct() {
    return Objects.requireNonNull(construct);
  }

  /** The leaves that share the label, or the statement list directly inside. */
  public List<Stmt> statements() {
    return Collections.unmodifiableList(statements);
  }

  /** The nodes directly inside, in the order of the text. */
  public Collection<State> children() {
    return Collections.unmodifiableCollection(children.values());
  }

  @Nullable State child(String name) {
    return children.get(name);
  }

  int rank() {
    return rank;
  }

  /** Whether the other node is this one or lies inside it. */
  public boolean encloses(State other) {
    for (State node = other; node != null; node = node.parent) {
      if (node == this) {
        return true;
      }
    }
    return false;
  }

  /** The nodes below an enclosing one, down to this one. */
  public List<State> pathFrom(State ancestor) {
    List<State> path = new ArrayList<>();
    for (State node = this; node != ancestor; node = node.parent()) {
      path.add(node);
    }
    Collections.reverse(path);
    return path;
  }

  @Override
  public String toString() {
    return name();
  }
}
