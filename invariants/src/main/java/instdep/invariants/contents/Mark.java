package instdep.invariants.contents;

/** A bound at which an array is worth cutting, because an access began or ended there. */
record Mark(Ref array, OffsetScalar point) {}
