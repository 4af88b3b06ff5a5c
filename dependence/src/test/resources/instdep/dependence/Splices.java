import java.util.function.UnaryOperator;

/** Work that rewrites links past following stays within what it could reach at its start. */
class Splices {
  static Splices spare;
  int key;
  Splices lo, hi, ring;

  Splices deepest() {
    Splices found = this;
    if (hi != null) found = hi.deepest();
    if (lo != null && key % 2 == 0) found = lo.deepest();
    return found;
  }

  void splice(Splices other) {
    Splices least = other;
    for (Splices p = other.ring; p != other; p = p.ring) if (p.key < least.key) least = p;
    Splices mine = ring;
    ring = least.ring;
    least.ring = mine;
  }

  Splices chain() {
    Splices head = deepest();
    ring = this;
    if (lo != null) {
      lo.ring = hi;
      hi.ring = this;
      ring = lo;
    }
    return head;
  }

  Splices close() {
    if (lo == null || lo.lo == null) return chain();
    ring = this;
    Splices a = lo.close(); // calls+1: conditional tree
    Splices b = hi.close();
    splice(a);
    splice(b);
    return this;
  }

  void closeWith(Splices other) {
    close().splice(other);
  }

  void closeWithSpare() {
    close().splice(spare);
  }

  void closeWithAnswer(UnaryOperator<Splices> oracle) {
    close().splice(oracle.apply(this));
  }

  static void each(Splices[] all, Splices[] out) {
    for (int i = 0; i < all.length; i++) all[i].close(); // loop: conditional tree
  }

  static void neighbours(Splices[] all) {
    for (int i = 1; i < all.length; i++) all[i].closeWith(all[i - 1]); // loop: dependent
  }

  static void sharedArgument(Splices[] all, Splices common) {
    for (int i = 0; i < all.length; i++) all[i].closeWith(common); // loop: dependent
  }

  static void sharedStatic(Splices[] all) {
    for (int i = 0; i < all.length; i++) all[i].closeWithSpare(); // loop: dependent
  }

  static void sharedAnswer(Splices[] all, UnaryOperator<Splices> oracle) {
    for (int i = 0; i < all.length; i++) all[i].closeWithAnswer(oracle); // loop: dependent
  }

  static void linkedFirst(Splices[] all, Splices common) {
    for (int i = 0; i < all.length; i++) { // loop: dependent
      all[i].hi = common;
      all[i].close();
    }
  }

  void linkedBetween() {
    Splices left = lo;
    Splices right = hi;
    left.close(); // calls+2: dependent
    right.hi = left;
    right.close();
  }

  void bothGetOne(Splices common) {
    lo.closeWith(common); // calls+1: dependent
    hi.closeWith(common);
  }

  void secondGetsFirst() {
    lo.close(); // calls+1: dependent
    hi.closeWith(lo);
  }

  void bothGetStatic() {
    lo.closeWithSpare(); // calls+1: dependent
    hi.closeWithSpare();
  }
}
