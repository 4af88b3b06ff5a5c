package instdep.dependence.context;

import java.util.Set;

/**
 * What to leave out of a site, to learn whether anything else is in its way. No verdict is ever
 * reached under a waiver.
 *
 * @param storage the variables, fields and arrays whose accesses are left out, as reports name them
 * @param causes the kinds of unknown effect that are left out
 */
public record Waiver(Set<String> storage, Set<String> causes) {
  public static final Waiver NONE = new Waiver(Set.of(), Set.of());
}
