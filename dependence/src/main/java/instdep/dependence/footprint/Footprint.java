package instdep.dependence.footprint;

import java.util.List;

/**
 * What a procedure reads and writes, in terms of its parameters and of the heap when it starts.
 *
 * @param own the accesses to objects that it allocates, by type and referents alone; kept only to
 *     list all dependences
 */
public record Footprint(List<Access> accesses, List<Access> own, Traits traits) {}
