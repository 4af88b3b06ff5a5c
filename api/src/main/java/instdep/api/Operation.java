package instdep.api;

import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Something that a method does beyond computing on its locals. A call of a library method appears
 * as the reads and writes that it makes. Operations are compared by identity.
 */
public final class Operation {
  /** What is done. */
  public enum Kind {
    /** Reads a field, or elements of an array or collection. */
    READ,
    /** Writes a field, or elements of an array or collection. */
    WRITE,
    /** A method call or {@code new} in the text. */
    CALL,
    /** A call that Java or a library makes, such as of {@code toString} or a comparator. */
    HIDDEN_CALL,
    /** A use of a class, which runs its initializer if it is the first. */
    INITIALIZE,
    /** Starts a loop, in the text or inside a library method. */
    LOOP,
    /** Enters a synchronized block or method. */
    LOCK,
    /** Code that is not understood, and may do anything. */
    OPAQUE
  }

  private final Kind kind;
  private final Stmt statement;
  private final Program program;

  private Operation(Kind kind, Stmt statement, Program program) {
    this.kind = kind;
    this.statement = statement;
    this.program = program;
  }

  static List<Operation> all(Procedure procedure, Program program) {
    List<Operation> all = new ArrayList<>();
    // A stack of its own lets this run on the caller's thread, however deep the nesting.
    List<Stmt> open = new ArrayList<>(procedure.body());
    Collections.reverse(open);
    while (!open.isEmpty()) {
      Stmt statement = open.remove(open.size() - 1);
      Kind kind = kindOf(statement);
      if (kind != null) {
        all.add(new Operation(kind, statement, program));
      }
      int end = open.size();
      statement.bodies().forEach(open::addAll);
      Collections.reverse(open.subList(end, open.size()));
    }
    return List.copyOf(all);
  }

  private static @Nullable Kind kindOf(Stmt statement) {
    if (statement instanceof Stmt.Call call) {
      return switch (call.origin()) {
        case WRITTEN -> Kind.CALL;
        case HIDDEN -> Kind.HIDDEN_CALL;
        case INITIALIZER -> Kind.INITIALIZE;
      };
    } else if (statement instanceof Stmt.Load) {
      return Kind.READ;
    } else if (statement instanceof Stmt.Store) {
      return Kind.WRITE;
    } else if (statement instanceof Stmt.Loop) {
      return Kind.LOOP;
    } else if (statement instanceof Stmt.Lock) {
      return Kind.LOCK;
    }
    return statement instanceof Stmt.Opaque ? Kind.OPAQUE : null;
  }

  /** What is done. */
  public Kind kind() {
    return kind;
  }

  /** The access, call or loop as written, or the library call that makes it. */
  public SourceRange range() {
    return new SourceRange(statement.span());
  }

  /** The field that is read or written, if it is one. */
  public Optional<Field> field() {
    Location location = location();
    if (location instanceof Location.Member member) {
      return Optional.of(new Field(member.field()));
    }
    return location instanceof Location.Static s
        ? Optional.of(new Field(s.field()))
        : Optional.empty();
  }

  /** The erased type of the array or collection whose elements are read or written. */
  public Optional<String> container() {
    Location location = location();
    return location instanceof Location.Element || location instanceof Location.Slice
        ? Optional.of(name(location.operands().get(0).type()))
        : Optional.empty();
  }

  /** The erased type of the value that is read or returned, if there is one. */
  public Optional<String> type() {
    Var result = statement instanceof Stmt.Leaf leaf ? leaf.result() : null;
    return Optional.ofNullable(result).map(variable -> name(variable.type()));
  }

  /** The methods of the sources that a call may run. */
  public List<Method> targets() {
    return statement instanceof Stmt.Call call
        ? call.targets().stream().map(id -> new Method(program.procedure(id))).toList()
        : List.of();
  }

  /** A method whose code is not given, and that a call may run instead of its targets. */
  public Optional<String> callback() {
    return Optional.ofNullable(statement instanceof Stmt.Call call ? call.foreign() : null);
  }

  private @Nullable Location location() {
    if (statement instanceof Stmt.Load load) {
      return load.location();
    }
    return statement instanceof Stmt.Store store ? store.location() : null;
  }

  private static String name(Type type) {
    return (type instanceof Type.Special ? Type.OBJECT : type).toString();
  }

  @Override
  public String toString() {
    return kind + " " + range().excerpt();
  }
}
