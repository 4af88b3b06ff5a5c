package instdep.analysis.symbolic;

import instdep.model.Field;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A callee's values in the terms of one call. All that the callee makes is born at the call. */
public final class Instantiation extends Translator {
  private final LoadResolver loader;
  private final List<Value> arguments;
  private final MemoryVersion memory;
  private final int time;
  private @Nullable Map<Field, Ref> statics;

  Instantiation(
      SymbolTable table,
      LoadResolver loader,
      List<Value> arguments,
      MemoryVersion memory,
      int time) {
    super(table);
    this.loader = loader;
    this.arguments = arguments;
    this.memory = memory;
    this.time = time;
  }

  /** Instantiates at a call event, as the view sees it. */
  public Instantiation(HeapView view, Event call) {
    this(
        view.table(),
        view.loader(),
        view.values(((Event.Invoke) call.action()).arguments()),
        call.point().memory(),
        call.time());
  }

  public List<Value> arguments() {
    return arguments;
  }

  @Override
  protected Term image(SymbolicValue quantity) {
    Term closedForm = quantity.closedForm();
    if (closedForm != null) {
      return term(closedForm);
    }
    if (quantity.definition() instanceof SymbolicValue.Parameter parameter) {
      return asTerm(arguments.get(parameter.index()), quantity);
    }
    if (quantity.definition() instanceof SymbolicValue.Cell cell
        && existsAtEntry(cell.place(), cell.version())) {
      return asTerm(loader.load(place(cell.place()), memory), quantity);
    }
    Term recomputed = recompute(quantity);
    return recomputed != null ? recomputed : another(quantity, time);
  }

  @Override
  protected Ref image(Ref reference) {
    if (reference.shape() instanceof Ref.Parameter parameter) {
      return asRef(arguments.get(parameter.index()), reference);
    }
    if (reference.shape() instanceof Ref.Held held && existsAtEntry(held.place(), held.version())) {
      AccessPath place = place(held.place());
      return place.base() == Ref.NULL ? Ref.NULL : asRef(loader.load(place, memory), reference);
    }
    if (reference.shape() instanceof Ref.Reach reach && reference.since() == 0) {
      return rewalk(
          reference, reach, loader.version(ref(reach.base()), reach.letters(), memory), time);
    }
    return another(reference, time);
  }

  private static boolean existsAtEntry(AccessPath place, MemoryVersion version) {
    Ref base = place.base();
    return version == MemoryVersion.ENTRY && (base == null || base.since() == 0);
  }

  /** The references that the sources stand for; {@code like} gives their type and points-to set. */
  List<Ref> refs(ReferenceSources referenceSources, Ref like) {
    List<Ref> roots = new ArrayList<>();
    for (int index : referenceSources.parameters()) {
      roots.add(arguments.get(index) instanceof Ref argument ? argument : Ref.NULL);
    }
    for (Field field : referenceSources.statics()) {
      roots.add(staticValue(field));
    }
    Set<Field> letters = referenceSources.letters();
    List<List<Field>> words = new ArrayList<>(letters.size());
    letters.forEach(letter -> words.add(List.of(letter)));
    List<Ref> all = new ArrayList<>();
    for (Ref root : roots) {
      all.add(
          letters.isEmpty()
              ? root
              : table.reach(
                  new Ref.Reach(root, words, letters, loader.version(root, letters, memory), null),
                  like,
                  time));
    }
    if (referenceSources.unknown()) {
      all.add(
          table.reference(Ref.Plain.UNKNOWN, like.name(), like.type(), like.pointsToSet(), time));
    }
    return all;
  }

  /** A load goes back through all the changes before the call, and each target asks for it. */
  private Ref staticValue(Field field) {
    if (statics == null) {
      statics = new HashMap<>();
    }
    Ref known = statics.get(field);
    if (known == null) {
      known = (Ref) loader.load(new AccessPath.Static(field), memory);
      statics.put(field, known);
    }
    return known;
  }
}
