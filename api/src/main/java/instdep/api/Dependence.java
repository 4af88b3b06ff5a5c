package instdep.api;

import instdep.dependence.result.Dependence.End;
import instdep.model.Workers;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Instances of one access that must run before instances of another, all with one {@link Fork}. */
public final class Dependence {
  /** What ties the two accesses. */
  public enum Kind {
    /** A write, then a read. */
    FLOW,
    /** A read, then a write. */
    ANTI,
    /** Two writes. */
    OUTPUT,
    /** A decision, and what it governs. */
    CONTROL;

    /** The name in reports, in lower case. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** One end of a dependence. */
  public static final class Access {
    private final End end;

    private Access(End end) {
      this.end = end;
    }

    /** The method that makes the access. */
    public Method method() {
      return new Method(end.procedure());
    }

    /** The access as written, such as {@code board[k]}, or the library call that makes it. */
    public SourceRange range() {
      return new SourceRange(end.span());
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Access that
          && method().equals(that.method())
          && range().equals(that.range());
    }

    @Override
    public int hashCode() {
      return range().hashCode();
    }

    @Override
    public String toString() {
      return range().excerpt();
    }
  }

  private final int id;
  private final instdep.dependence.result.Dependence dependence;
  private volatile @Nullable Relation relation;

  Dependence(int id, instdep.dependence.result.Dependence dependence) {
    this.id = id;
    this.dependence = dependence;
  }

  /** Its index in {@link Analysis#dependences}. */
  public int id() {
    return id;
  }

  /** What ties the two accesses. */
  public Kind kind() {
    return Kind.valueOf(dependence.kind().name());
  }

  /** The variable, field or array in the programmer's names; empty for a control dependence. */
  public String storage() {
    return dependence.storage();
  }

  /** Whether the storage is the world outside the program, which input and output change. */
  public boolean isInputOutput() {
    return storage().equals("input and output");
  }

  /** The access that must run first. */
  public Access source() {
    return new Access(dependence.source());
  }

  /** The access that must run second. */
  public Access sink() {
    return new Access(dependence.sink());
  }

  /** Where the ways to the two accesses part. */
  public Fork fork() {
    return new Fork(dependence.fork());
  }

  /** Whether the relation holds just the dependent pairs, tests aside, and no others. */
  public boolean isExact() {
    return dependence.exact();
  }

  /** All the pairs of instances. It is computed at the first call, which can take a while. */
  public Relation relation() {
    Relation known = relation;
    return known != null ? known : Workers.call(this::computeRelation);
  }

  /** The same, for a thread that has a deep stack already. */
  Relation computeRelation() {
    Relation known = relation;
    if (known == null) {
      known = new Relation(dependence.relation().get());
      relation = known;
    }
    return known;
  }

  /** One pair of instances; absent where the dependence could only not be ruled out. */
  public Optional<Witness> witness() {
    return Optional.ofNullable(dependence.witness()).map(Witness::new);
  }

  @Override
  public String toString() {
    return kind() + " " + source() + " -> " + sink();
  }
}
