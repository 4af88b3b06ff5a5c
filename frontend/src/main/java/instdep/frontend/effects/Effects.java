package instdep.frontend.effects;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Type;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The known effects of library methods. Immutable, and safe to use from several threads. */
public final class Effects {
  private final Catalog catalog;

  private Effects(Catalog catalog) {
    this.catalog = catalog;
  }

  /**
   * The JDK's entries and those of the user's files, which take precedence.
   *
   * @throws EffectsException if a file cannot be read or is malformed
   */
  public static Effects load(List<Path> files) {
    return load(Catalog.JDK, files);
  }

  /** The same for the serial elision of a program, in which threads and pools do nothing. */
  public static Effects loadConcurrent(List<Path> files) {
    return load(Catalog.concurrent(), files);
  }

  private static Effects load(Catalog bundled, List<Path> files) {
    Catalog catalog = bundled;
    for (Path file : files) {
      catalog = catalog.plus(file);
    }
    return new Effects(catalog);
  }

  /** The method's entry. A call to a method without one is opaque. */
  public Optional<Effect> find(LibraryMethod method) {
    boolean inherited = !method.isStatic() && !method.name().equals(Selector.CONSTRUCTOR);
    boolean locks = false;
    boolean inheritable = false;
    for (String owner : method.owners()) {
      locks |= inherited && catalog.marks(owner, Section.Modifier.SYNCHRONIZED);
      for (Section section : catalog.of(owner)) {
        for (Entry entry : section.entries()) {
          Selector selector = entry.selectorOf(method, this::isImmutable);
          if (selector != null) {
            inheritable |= section.is(Section.Modifier.INHERITABLE);
            if (!entry.body().contains(Step.Word.INHERITED)) {
              return Optional.of(
                  new Match(this, method, owner, entry, selector, locks, inheritable));
            }
          }
        }
      }
      if (!inherited) {
        break;
      }
    }
    return Optional.empty();
  }

  /** Whether values of the type never change, and its methods call no code of the program. */
  public boolean isImmutable(Type type) {
    return !type.isReference()
        || type == Type.Special.NULL
        || (type instanceof Type.Named named
            && catalog.marks(named.name(), Section.Modifier.IMMUTABLE));
  }

  /** Emits the comparisons and other hidden work with which a for-each over a collection starts. */
  public void begin(Operand collection, Emitter out) {
    use("inspect", collection, out);
  }

  /** The same for the step from one element to the next. */
  public void step(Operand collection, Emitter out) {
    use("proceed", collection, out);
  }

  private void use(String definition, Operand collection, Emitter out) {
    String owner = "java.lang.Iterable";
    Term use = new Term.Use(Catalog.JDK.definition(definition), List.of(new Term.Name("this")));
    Selector selector = new Selector("iterator", List.of());
    new Match(
            this,
            new LibraryMethod(List.of(owner), selector.name(), List.of(), false),
            owner,
            new Entry(List.of(selector), List.of(new Step.Evaluate(use)), "jdk.effects"),
            selector,
            false,
            false)
        .expand(List.of(collection), Type.Primitive.VOID, out);
  }

  /** Emits the bound that a for-each over a library collection tests before each iteration. */
  public static Expr size(Expr collection, Emitter out) {
    return out.load(new Location.Member(collection, Field.STATE), Type.Primitive.INT);
  }

  /** Emits the read of the element that such a for-each yields in iteration {@code index}. */
  public static Expr element(Expr collection, Expr index, Type type, Emitter out) {
    return out.load(new Location.Element(collection, index), type);
  }
}
