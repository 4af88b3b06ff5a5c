package instdep.api;

import instdep.dependence.result.Dependence.End;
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

  /** The change to the program that is likeliest to remove the dependence. */
  public Remedy remedy() {
    return Remedy.of(dependence, isInputOutput());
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

  /** Whether what its {@link #relation} prints is the whole of it: see {@link Relation#isExact}. */
  public boolean isExact() {
    return relation().isExact();
  }

  /**
   * Whether it is a flow along which a value may travel. False for a flow through memory alone, in
   * which each write is surely overwritten before the read, and for the other kinds.
   */
  public boolean isValueBased() {
    return Instances.quickly(dependence.relation()::carriesValues);
  }

  /** All the pairs of instances. Nothing is computed until the relation is asked something. */
  public Relation relation() {
    return new Relation(dependence.relation());
  }

  /** The same with its text computed, for a thread that has a deep stack already. */
  Relation computeRelation() {
    dependence.relation().describe();
    return relation();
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
