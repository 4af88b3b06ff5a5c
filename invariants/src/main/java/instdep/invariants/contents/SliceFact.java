package instdep.invariants.contents;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * What holds of those cells {@code p[from..to)} that an array has. There may be none.
 *
 * @param min at most every cell
 * @param max at least every cell
 * @param minStep at most every {@code p[k + 1] - p[k]} with both cells in the slice
 * @param maxStep at least every such difference
 * @param injective whether the cells all differ
 */
public record SliceFact(
    Bound from,
    Bound to,
    @Nullable Bound min,
    @Nullable Bound max,
    OptionalLong minStep,
    OptionalLong maxStep,
    boolean injective) {}
