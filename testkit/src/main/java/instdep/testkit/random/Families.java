package instdep.testkit.random;

import java.util.List;
import java.util.stream.Collectors;

/** All the families of random programs. */
public final class Families {
  private static final Family SHAPES = new Shapes();

  /** Each is a {@link Template} in the resource {@code families/NAME.txt}. */
  private static final List<Family> TEMPLATES = TemplateFamily.listedIn("families/index.txt");

  private Families() {}

  /** The family of a seed: {@code shapes} for one in three, and else the others in turn. */
  public static Family of(long seed) {
    return seed % 3 == 0 ? SHAPES : TEMPLATES.get(Math.floorMod(seed - seed / 3, TEMPLATES.size()));
  }

  /** The family with that name. */
  public static Family named(String name) {
    if (name.equals(SHAPES.name())) {
      return SHAPES;
    }
    return TEMPLATES.stream()
        .filter(family -> family.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "no family is named "
                        + name
                        + "; there are shapes, "
                        + TEMPLATES.stream().map(Family::name).collect(Collectors.joining(", "))));
  }
}
