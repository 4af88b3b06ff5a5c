package instdep.dependence.test;

import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A subscript read as {@code stride * top + height * left + offset}: a cell of the tile at that
 * corner of a matrix which is stored tile by tile. In a matrix that is stored row by row, each cell
 * is a tile.
 *
 * <p>The equation holds however the parts are guessed. A bad guess only makes {@link #bounds}
 * false.
 *
 * @param row the cell's row in the tile; null if the offset just runs through the tile
 */
record Tile(Term top, Term left, Term height, Term width, Term offset, @Nullable Term row) {
  /** How far the coordinates are from being linear. */
  int products() {
    int count = 0;
    for (Term part : row == null ? List.of(top, left) : List.of(top, left, row, column(row))) {
      for (int i = 0; i < part.size(); i++) {
        int excess = part.monomial(i).degree() - 1;
        count += excess * excess;
      }
    }
    return count;
  }

  private Term column(Term inRow) {
    return offset.minus(inRow.times(width));
  }

  /** The terms that are not negative if the cell is inside the tile. */
  List<Term> bounds() {
    if (row == null) {
      return List.of(height, offset, height.times(width).minus(offset).plus(-1));
    }
    Term column = column(row);
    return List.of(column, width.minus(column).plus(-1), row, height.minus(row).plus(-1));
  }

  /** That all its rows come before those of the other. */
  Formula isAbove(Tile other) {
    return Formula.le(top.plus(height), other.top);
  }

  /**
   * That neither tile is above the other, and that they may overlap. If they are the very same
   * tile, the formula must hold too. Tiles that do not line up may overlap anywhere.
   */
  Formula meets(Tile other, Formula inOneTile) {
    Formula inOneBand =
        Formula.and(
            Formula.lt(left, other.left.plus(other.width)),
            Formula.lt(other.left, left.plus(width)),
            Formula.or(Formula.ne(left, other.left), Formula.ne(width, other.width), inOneTile));
    return Formula.and(
        isAbove(other).not(),
        other.isAbove(this).not(),
        Formula.or(Formula.ne(top, other.top), Formula.ne(height, other.height), inOneBand));
  }

  /** That the two cells have the same place in their tiles, if those are alike. */
  Formula isSameCell(Tile other) {
    return row == null || other.row == null
        ? Formula.eq(offset, other.offset)
        : Formula.and(Formula.eq(row, other.row), Formula.eq(column(row), other.column(other.row)));
  }
}
