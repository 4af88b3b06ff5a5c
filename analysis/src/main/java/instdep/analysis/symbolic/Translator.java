package instdep.analysis.symbolic;

import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Maps the quantities and references of one evaluation to others, each always to the same. */
public abstract class Translator {
  protected final SymbolTable table;
  private final Map<Symbol, Term> terms = new HashMap<>();
  private final Map<Ref, Ref> references = new HashMap<>();
  private final Function<Symbol, @Nullable Term> images = this::symbol;

  protected Translator(SymbolTable table) {
    this.table = table;
  }

  /** The image of a quantity that has none yet. */
  protected abstract Term image(SymbolicValue quantity);

  /** The image of a reference that has none yet. */
  protected abstract Ref image(Ref reference);

  public final Term term(Term term) {
    return term.substitute(images);
  }

  public final Formula formula(Formula formula) {
    return formula.substitute(images);
  }

  /** The conjuncts of the formulas' images. */
  public final List<Formula> formulas(List<Formula> formulas) {
    List<Formula> conjuncts = new ArrayList<>(formulas.size());
    for (Formula formula : formulas) {
      Formula image = formula(formula);
      if (image instanceof Formula.And and) {
        conjuncts.addAll(and.parts());
      } else {
        conjuncts.add(image);
      }
    }
    return conjuncts;
  }

  private @Nullable Term symbol(Symbol symbol) {
    Term image = terms.get(symbol);
    if (image == null) {
      image = image(SymbolicValue.of(symbol));
      terms.put(symbol, image);
    }
    return image.asSymbol() == symbol ? null : image;
  }

  public final Ref ref(Ref reference) {
    Ref image = reference == Ref.NULL ? reference : references.get(reference);
    if (image == null) {
      image = image(reference);
      references.put(reference, image);
    }
    return image;
  }

  public final Value value(Value value) {
    return value instanceof Value.Scalar scalar
        ? new Value.Scalar(term(scalar.term()))
        : ref((Ref) value);
  }

  final List<Value> values(List<Value> values) {
    List<Value> all = new ArrayList<>(values.size());
    for (int i = 0; i < values.size(); i++) {
      all.add(value(values.get(i)));
    }
    return all;
  }

  private List<Term> terms(List<Term> originals) {
    List<Term> all = new ArrayList<>(originals.size());
    for (int i = 0; i < originals.size(); i++) {
      all.add(term(originals.get(i)));
    }
    return all;
  }

  public final AccessPath place(AccessPath place) {
    if (place instanceof AccessPath.Element element) {
      return new AccessPath.Element(
          ref(element.base()), term(element.index()), element.container());
    }
    Ref base = place.base();
    return base == null ? place : place.on(ref(base));
  }

  /** The same function of the images of its operands; null if the quantity is no function. */
  protected final @Nullable Term recompute(SymbolicValue quantity) {
    SymbolicValue.Definition definition = quantity.definition();
    if (definition instanceof SymbolicValue.Operation operation) {
      List<Term> operands = terms(operation.operands());
      return new TermArithmetic(table)
          .apply(
              new SymbolicValue.Operation(
                  operation.operator(), operation.function(), operands, operation.type()));
    }
    if (definition instanceof SymbolicValue.Choice choice) {
      return new TermArithmetic(table)
          .choose(
              formula(choice.condition()),
              term(choice.whenTrue()),
              term(choice.whenFalse()),
              choice.type());
    }
    if (definition instanceof SymbolicValue.Length length) {
      return table.length(ref(length.array()));
    }
    return definition instanceof SymbolicValue.Address address
        ? table.address(ref(address.object()))
        : null;
  }

  /** A new quantity with the same role as one that is known only through facts. */
  protected final Term another(SymbolicValue quantity, int birth) {
    SymbolicValue.Definition definition =
        quantity.definition() instanceof SymbolicValue.Carried carried
            ? new SymbolicValue.Carried(term(carried.counter()), term(carried.initial()))
            : quantity.definition() instanceof SymbolicValue.Free free
                ? free
                : SymbolicValue.Free.APPROXIMATE;
    return Term.of(table.quantity(quantity.name(), definition, quantity.type(), birth));
  }

  /** A new reference with the same type and points-to set; fresh if the given one is. */
  protected final Ref another(Ref reference, int birth) {
    Ref.Shape shape =
        reference.shape() instanceof Ref.Fresh fresh
            ? new Ref.Fresh(
                fresh.unique() ? fresh.count() : Ref.Fresh.Count.SOME, terms(fresh.lengths()))
            : Ref.Plain.UNKNOWN;
    return table.reference(
        shape, reference.name(), reference.type(), reference.pointsToSet(), birth);
  }

  /** The same walk from the image of its base, in the given version of memory. */
  protected final Ref rewalk(Ref reference, Ref.Reach reach, MemoryVersion version, int birth) {
    Term count = reach.count();
    return table.reach(
        new Ref.Reach(
            ref(reach.base()),
            reach.words(),
            reach.letters(),
            version,
            count == null ? null : term(count)),
        reference,
        birth);
  }

  /** The term that a value is; a new unknown one where ill-typed code passes a reference. */
  protected final Term asTerm(Value value, SymbolicValue wanted) {
    return value instanceof Value.Scalar scalar
        ? scalar.term()
        : another(wanted, ((Ref) value).birth());
  }

  /** The reference that a value is; a new unknown one where ill-typed code passes a primitive. */
  protected final Ref asRef(Value value, Ref wanted) {
    return value instanceof Ref reference
        ? reference
        : another(wanted, SymbolicValue.birth(((Value.Scalar) value).term()));
  }
}
