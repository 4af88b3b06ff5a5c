package instdep.dependence.context;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.MemoryVersion;
import instdep.analysis.symbolic.ProgramPoint;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.analysis.symbolic.Trace;
import instdep.analysis.symbolic.Value;
import instdep.model.Field;
import instdep.model.Hierarchy;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts values in the programmer's names, as Java that is valid at one point where it can. */
public final class SourceNames {
  private final Hierarchy hierarchy;
  private final Trace trace;
  private final HeapView view;
  private final ProgramPoint point;
  private final Stmt statement;
  private final Map<Value, Var> holders = new HashMap<>();
  private final Map<Symbol, Optional<String>> spellings = new HashMap<>();
  private final Map<Ref, Boolean> current = new HashMap<>();
  private final Map<Ref, Boolean> named = new HashMap<>();
  private @Nullable Map<String, Value> locals;

  SourceNames(Hierarchy hierarchy, Trace trace, HeapView view, ProgramPoint point, Stmt statement) {
    this.hierarchy = hierarchy;
    this.statement = statement;
    this.trace = trace;
    this.view = view;
    this.point = point;
  }

  private Map<String, Value> locals() {
    if (locals == null) {
      locals = new LinkedHashMap<>();
      for (Var variable : point.scope()) {
        // A local of a loop's header is bound before the loop, but cannot be named there.
        if (statement instanceof Stmt.Loop
            && variable.declaration() != null
            && statement.span().contains(variable.declaration())) {
          continue;
        }
        Value value = view.value(trace.value(variable));
        locals.put(variable.name(), value);
        holders.putIfAbsent(value, variable);
      }
    }
    return locals;
  }

  /** The variable in scope that holds the value, if one does. */
  public @Nullable Var variable(Value value) {
    locals();
    return holders.get(value);
  }

  /** Whether the reference's last step leads where it did also in the heap at the point. */
  public boolean isCurrent(Ref reference) {
    return current.computeIfAbsent(reference, this::reloads);
  }

  /** One of the links in which the holder has the object at the point; null if none. */
  public @Nullable Field linkBetween(Ref holder, Ref object, Set<Field> links) {
    for (Field link : links) {
      if (!link.isHidden()
          && view.loader().load(new AccessPath.Member(holder, link), point.memory()) == object) {
        return link;
      }
    }
    return null;
  }

  private boolean reloads(Ref reference) {
    if (reference.shape() instanceof Ref.Reach reach) {
      return view.loader().version(reach.base(), reach.letters(), point.memory())
          == reach.version();
    }
    return reference.shape() instanceof Ref.Held held
        && view.loader().load(held.place(), point.memory()) == reference;
  }

  /** Whether there is Java for the reference. */
  public boolean hasName(Ref reference) {
    Boolean known = named.get(reference);
    if (known == null) {
      known = java(reference, 0) != null;
      named.put(reference, known);
    }
    return known;
  }

  /** Java for the reference, or failing that words that cannot be mistaken for Java. */
  public String describe(Ref reference) {
    String java = java(reference, 0);
    return java != null ? java : "the object that " + reference.name() + " gave";
  }

  /** Java for the place, or failing that its rough name. */
  public String describe(AccessPath place) {
    String java = java(place, 0);
    return java != null ? java : place.toString();
  }

  private @Nullable String java(Ref reference, int depth) {
    Var local = variable(reference);
    if (local != null) {
      return local.name();
    }
    if (reference.shape() instanceof Ref.Held held && isCurrent(reference)) {
      return java(held.place(), depth);
    }
    for (MemoryVersion at = point.memory();
        at != MemoryVersion.ENTRY && depth < 2;
        at = at.previous()) {
      if (at.change() instanceof MemoryVersion.Stored stored
          && stored.value() instanceof Ref value
          && view.ref(value) == reference
          && view.loader().load(view.place(stored.place()), point.memory()) == reference) {
        return java(view.place(stored.place()), depth + 1);
      }
    }
    return null;
  }

  private @Nullable String java(AccessPath place, int depth) {
    Field field = place.field();
    Ref base = place.base();
    if (base == null) {
      boolean plain =
          field.owner().equals(trace.procedure().owner().name())
              && !locals().containsKey(field.name());
      return field.isHidden() ? null : plain ? field.name() : field.displayName();
    }
    String object = java(base, depth);
    if (object == null) {
      return null;
    }
    if (place instanceof AccessPath.Element element) {
      String index = java(element.index());
      return index == null
          ? null
          : place.mayBeViewed() ? object + ".get(" + index + ")" : object + "[" + index + "]";
    }
    if (field.isHidden()) {
      return field.equals(Field.STATE)
          ? object + ".size()"
          : object.equals("this") ? captured(field) : null;
    }
    Var holder = variable(base);
    if (hierarchy.hides(holder == null ? base.type() : holder.type(), field)) {
      String qualified = field.displayName();
      String owner = qualified.substring(0, qualified.lastIndexOf('.'));
      return "((" + owner + ") " + object + ")." + field.name();
    }
    return object.equals("this") && !locals().containsKey(field.name())
        ? field.name()
        : object + "." + field.name();
  }

  /** A closure's field is named after the local that it captures, or holds the outer object. */
  private static String captured(Field field) {
    String type = field.type().toString();
    String name = field.name().substring(1);
    return name.startsWith("this") || name.equals("outer")
        ? type.substring(Math.max(type.lastIndexOf('.'), type.lastIndexOf('$')) + 1) + ".this"
        : name;
  }

  /** Java for the term; null if some part of it has no name here. */
  public @Nullable String java(Term term) {
    Term renamed = inLocals(term, Map.of());
    return renamed.mentions(symbol -> java(symbol) == null) ? null : renamed.format(this::text);
  }

  /** Java for the formula; null if some part of it has no name here. */
  public @Nullable String java(Formula formula) {
    if (formula instanceof Formula.Atom test
        && test.relation() != Formula.Relation.NON_NEGATIVE
        && test.term().asSymbol() instanceof SymbolicValue flag
        && flag.type() == Type.Primitive.BOOLEAN) {
      String name = java(flag);
      return name == null || test.relation() == Formula.Relation.NON_ZERO ? name : "!" + name;
    }
    Formula renamed =
        formula.mapAtoms(
            atom -> new Formula.Atom(atom.relation(), inLocals(atom.term(), Map.of())));
    if (renamed.mentions(symbol -> java(symbol) == null)) {
      return null;
    }
    // The program need not compute these products, so the premise does not keep them in range.
    Set<Symbol> widened = new HashSet<>();
    renamed.forEachAtom(
        atom ->
            IntStream.range(0, atom.term().size())
                .mapToObj(atom.term()::monomial)
                .filter(monomial -> monomial.degree() > 1)
                .forEach(product -> widened.add(product.factors().get(0))));
    return renamed.format(symbol -> (widened.contains(symbol) ? "(long) " : "") + text(symbol));
  }

  /** The term for a reader, using the given variables too. */
  public String text(Term term, Map<String, Term> variables) {
    return inLocals(term, variables).format(symbol -> text(symbol, variables));
  }

  private String text(Symbol symbol, Map<String, Term> variables) {
    if (java(symbol) == null
        && SymbolicValue.of(symbol).definition() instanceof SymbolicValue.Cell cell
        && cell.place() instanceof AccessPath.Element element) {
      return element.base() + "[" + text(element.index(), variables) + "]";
    }
    if (java(symbol) == null
        && SymbolicValue.of(symbol).definition() instanceof SymbolicValue.Operation operation) {
      Map<Symbol, String> operands = new HashMap<>();
      List<Term> named =
          operation.operands().stream()
              .map(
                  operand -> {
                    Symbol stand = new Symbol("");
                    operands.put(stand, text(operand, variables));
                    return operand.isConstant() ? operand : Term.of(stand);
                  })
              .toList();
      return TermArithmetic.text(
          new SymbolicValue.Operation(
              operation.operator(), operation.function(), named, operation.type()),
          stand -> operands.getOrDefault(stand, ""));
    }
    return text(symbol);
  }

  private String text(Symbol symbol) {
    return Objects.requireNonNullElse(java(symbol), symbol.name());
  }

  private @Nullable String java(Symbol symbol) {
    if (!(symbol instanceof SymbolicValue quantity)) {
      return symbol.name();
    }
    Optional<String> known = spellings.get(symbol);
    if (known == null) {
      // Its subscripts must not be written with locals that are computed from it.
      spellings.put(symbol, Optional.empty());
      known = Optional.ofNullable(spell(quantity));
      spellings.put(symbol, known);
    }
    return known.orElse(null);
  }

  private @Nullable String spell(SymbolicValue quantity) {
    Value value = new Value.Scalar(Term.of(quantity));
    Var variable = variable(value);
    if (variable != null) {
      return variable.name();
    }
    if (quantity.definition() instanceof SymbolicValue.Cell cell) {
      return view.loader().load(cell.place(), point.memory()).equals(value)
          ? java(cell.place(), 0)
          : null;
    }
    if (quantity.definition() instanceof SymbolicValue.Length length) {
      String array = java(length.array(), 0);
      return array == null ? null : array + ".length";
    }
    if (quantity.definition() instanceof SymbolicValue.Operation operation
        && operation.operator() != SymbolicValue.Operator.OPAQUE
        && operation.operands().stream()
            .noneMatch(operand -> operand.mentions(inner -> java(inner) == null))) {
      return TermArithmetic.text(operation, this::text);
    }
    return null;
  }

  /** Writes the term with locals wherever that leaves fewer parts without a name of their own. */
  private Term inLocals(Term term, Map<String, Term> variables) {
    if (cost(term) < 10 && term.size() < 3) {
      return term;
    }
    Map<String, Term> all = new LinkedHashMap<>(variables);
    locals()
        .forEach(
            (name, value) -> {
              if (value instanceof Value.Scalar scalar && !scalar.term().isConstant()) {
                all.putIfAbsent(name, scalar.term());
              }
            });
    Term best = term;
    for (Map.Entry<String, Term> local : all.entrySet()) {
      Term value = local.getValue();
      if (!value.mentions(symbol -> term.mentions(own -> own == symbol))) {
        continue;
      }
      Term named = Term.of(new Symbol(local.getKey()));
      List<Term> options =
          new ArrayList<>(List.of(best.minus(value).plus(named), best.plus(value).minus(named)));
      for (int i = 0; i < value.size(); i++) {
        Symbol inner = value.monomial(i).factors().get(0);
        long sign = value.coefficient(i);
        if (value.monomial(i).degree() == 1 && Math.abs(sign) == 1 && java(inner) == null) {
          options.add(
              best.substitute(
                  symbol ->
                      symbol == inner
                          ? named.minus(value).times(sign).plus(Term.of(inner))
                          : null));
        }
      }
      for (Term option : options) {
        best = cost(option) < cost(best) ? option : best;
      }
    }
    return best;
  }

  private int cost(Term term) {
    int[] cost = {0};
    term.forEachSymbol(
        symbol -> {
          String java = java(symbol);
          cost[0] += java == null ? 100 : java.contains("(") ? 10 : 1;
        });
    return cost[0];
  }

  /** The variable, field or array that holds a cell, as reports name it. */
  public String storage(AccessPath place) {
    Ref base = place.base();
    if (base == null || !place.field().owner().isEmpty()) {
      return place.field().equals(Field.WORLD) ? "input and output" : place.field().displayName();
    }
    if (base.shape() instanceof Ref.Held held && held.place().field().owner().isEmpty()) {
      return storage(held.place());
    }
    Var variable = variable(base);
    return variable != null
        ? variable.name()
        : base.shape() instanceof Ref.Held held && !held.place().field().isHidden()
            ? held.place().field().displayName()
            : base.name();
  }
}
