package instdep.parallelizer.fork;

import instdep.api.Need;
import java.util.Set;

/**
 * What the user asked for.
 *
 * @param assumed the kinds of need that are accepted without a test
 * @param eager whether to fork wherever that is possible, even where it does not pay
 */
public record Settings(Set<Need.Kind> assumed, boolean eager) {}
