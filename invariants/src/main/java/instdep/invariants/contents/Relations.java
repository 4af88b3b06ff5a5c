package instdep.invariants.contents;

import org.jspecify.annotations.Nullable;

/** Carries knowledge between single cells and the translation relations that hold among them. */
final class Relations {
  private Relations() {}

  /** The fragment of one cell, with all that the other fragments and the relations say of it. */
  static Fragment isolate(ContentState state, Ref array, OffsetScalar index) {
    Zone zone = state.zone;
    Series cells = Series.cells(array);
    Fragment built = new SliceDiagram(state, cells).build(index, index.plus(1), true);
    Fragment cell = built != null ? built : state.add(cells, index, index.plus(1));
    int at = zone.index(cell);
    zone.lower(at, at, 0);
    for (Series relation :
        state.fragments.stream()
            .map(fragment -> fragment.series)
            .filter(series -> !series.isCells() && series.involves(array))
            .distinct()
            .toList()) {
      Ref other = relation.other();
      SliceDiagram diagram = new SliceDiagram(state, relation);
      if (relation.slope() == 1) {
        restrict(
            zone,
            at,
            zone.index(index.scalar()),
            diagram.range(index, index.plus(1)),
            index.offset());
      }
      if (other != null && relation.array().equals(array)) {
        link(state, diagram, index, cell, cell(state, other, index.plus(relation.shift())));
      }
      if (array.equals(other)) {
        OffsetScalar position = index.plus(-relation.shift());
        link(state, diagram, position, cell(state, relation.array(), position), cell);
      }
    }
    zone.close(at);
    state.refresh();
    return cell;
  }

  private static void link(
      ContentState state,
      SliceDiagram relation,
      OffsetScalar position,
      @Nullable Fragment left,
      @Nullable Fragment right) {
    if (left != null && right != null) {
      state.zone.requireBetween(
          state.zone.index(left),
          state.zone.index(right),
          relation.range(position, position.plus(1)));
    }
  }

  private static void restrict(Zone zone, int u, int v, Interval values, long offset) {
    zone.lower(u, v, Zone.sum(values.max(), offset));
    zone.lower(v, u, Zone.sum(Interval.negate(values.min()), -offset));
  }

  private static @Nullable Fragment cell(ContentState state, Ref array, OffsetScalar index) {
    return state.find(Series.cells(array), index, index.plus(1));
  }

  /** Adds a fragment of the relation for each index whose cells have fragments of their own. */
  static void deriveAll(ContentState state, Series relation) {
    for (Fragment cell : state.fragments(Series.cells(relation.array()))) {
      if (cell.isSingle(state.zone)) {
        derive(state, relation, cell.from);
      }
    }
  }

  /** Adds the relation's fragment at one index, from the cells there; null if they have none. */
  static @Nullable Fragment derive(ContentState state, Series relation, OffsetScalar index) {
    Zone zone = state.zone;
    Ref other = relation.other();
    Fragment left = cell(state, relation.array(), index);
    Fragment right = other == null ? left : cell(state, other, index.plus(relation.shift()));
    if (left == null || right == null) {
      return null;
    }
    Fragment member = state.add(relation, index, index.plus(1));
    int at = zone.index(member);
    ContentState.Access first = state.accessed.get(left);
    ContentState.Access second = state.accessed.get(right);
    Interval position = state.range(index.term());
    if (first != null && second != null) {
      Linear.define(
          zone,
          at,
          first
              .value()
              .minus(other == null ? first.index().times(relation.slope()) : second.value()),
          1);
    }
    if (other != null) {
      restrict(zone, at, 0, zone.between(zone.index(left), zone.index(right)), 0);
    } else if (position.isConstant()) {
      zone.inherit(at, zone.index(left), Math.multiplyExact(-relation.slope(), position.min()));
    } else if (relation.slope() == 1) {
      restrict(
          zone, at, 0, zone.between(zone.index(left), zone.index(index.scalar())), -index.offset());
    }
    return member;
  }
}
