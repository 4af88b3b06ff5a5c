package instdep.invariants.symbolic;

import instdep.invariants.logic.Term;
import instdep.model.Field;
import java.util.ArrayList;
import java.util.List;

/** A callee's values in the terms of one call. All that the callee makes is born at the call. */
public final class Instantiation extends Translator {
  private final Loader loader;
  private final List<Value> arguments;
  private final Memory memory;
  private final int time;

  Instantiation(SymbolTable table, Loader loader, List<Value> arguments, Memory memory, int time) {
    super(table);
    this.loader = loader;
    this.arguments = arguments;
    this.memory = memory;
    this.time = time;
  }

  /** Instantiates at a call event, as the view sees it. */
  public Instantiation(View view, Event call) {
    this(
        view.table(),
        view.loader(),
        ((Event.Invoke) call.action()).arguments().stream().map(view::value).toList(),
        call.point().memory(),
        call.time());
  }

  public List<Value> arguments() {
    return arguments;
  }

  @Override
  protected Term image(Quantity quantity) {
    Term closedForm = quantity.closedForm();
    if (closedForm != null) {
      return term(closedForm);
    }
    if (quantity.definition() instanceof Quantity.Parameter parameter) {
      return asTerm(arguments.get(parameter.index()), quantity);
    }
    if (quantity.definition() instanceof Quantity.Cell cell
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
      Place place = place(held.place());
      return place.base() == Ref.NULL ? Ref.NULL : asRef(loader.load(place, memory), reference);
    }
    if (reference.shape() instanceof Ref.Reach reach && reference.since() == 0) {
      return rewalk(
          reference, reach, loader.version(ref(reach.base()), reach.letters(), memory), time);
    }
    return another(reference, time);
  }

  private static boolean existsAtEntry(Place place, Memory version) {
    Ref base = place.base();
    return version == Memory.ENTRY && (base == null || base.since() == 0);
  }

  /** The references that the donors stand for; {@code like} gives their type and referents. */
  List<Ref> refs(Donors donors, Ref like) {
    List<Ref> roots = new ArrayList<>();
    for (int index : donors.parameters()) {
      roots.add(arguments.get(index) instanceof Ref argument ? argument : Ref.NULL);
    }
    for (Field field : donors.statics()) {
      roots.add((Ref) loader.load(new Place.Static(field), memory));
    }
    List<List<Field>> words = donors.letters().stream().map(List::of).toList();
    List<Ref> all = new ArrayList<>();
    for (Ref root : roots) {
      all.add(
          table.reach(
              new Ref.Reach(root, words, loader.version(root, donors.letters(), memory), null),
              like,
              time));
    }
    if (donors.unknown()) {
      all.add(table.reference(Ref.Plain.UNKNOWN, like.name(), like.type(), like.referents(), time));
    }
    return all;
  }
}
