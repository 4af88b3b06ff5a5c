package instdep.analysis.heap;

import instdep.model.Field;
import instdep.model.Location;
import org.jspecify.annotations.Nullable;

/** Tells fields from elements. */
public final class Locations {
  private Locations() {}

  /** The field of a member or static location; null for elements. */
  public static @Nullable Field field(Location location) {
    if (location instanceof Location.Member member) {
      return member.field();
    }
    return location instanceof Location.Static global ? global.field() : null;
  }
}
