package instdep.testkit.random;

import java.util.List;
import java.util.SplittableRandom;

/**
 * A class on one line with two tasks and their starter, each of which touches some storage under
 * some guard. The parts come from tables that say what they order, so it is known whether there is
 * a data race. The class uses {@link #IMPORTS}, and its root is the method {@code run}.
 */
public record RandomRegion(String text, boolean hasRace) {
  public static final String IMPORTS =
      "import java.util.*; import java.util.concurrent.*; import java.util.concurrent.atomic.*;"
          + " import java.util.concurrent.locks.*; import java.util.stream.*;";

  /** What may still run when the starter goes on. */
  private enum Late {
    NOTHING,
    FIRST,
    SECOND
  }

  /**
   * Starts {@code first()} and {@code second()}, and then runs {@code last()}.
   *
   * @param overlap whether the two may run at once
   */
  private record Launch(boolean overlap, Late late, String code) {}

  /** Code around {@code @}. Two guards exclude each other if they hold one monitor, not "". */
  private record Guard(String monitor, String code) {}

  /**
   * @param cell two accesses are to one cell if this is the same
   * @param isGuarded whether the storage's own lock or atomicity covers the access
   */
  private record Touch(String cell, boolean writes, boolean isGuarded, String code) {}

  private record Actor(Guard guard, Touch touch) {
    String code() {
      return guard.code().replace("@", touch.code());
    }

    boolean racesWith(Actor other) {
      return touch.cell().equals(other.touch.cell())
          && (touch.writes() || other.touch.writes())
          && !(touch.isGuarded() && other.touch.isGuarded())
          && (guard.monitor().isEmpty() || !guard.monitor().equals(other.guard.monitor()));
    }
  }

  private static final List<Launch> LAUNCHES =
      rows("launches").stream()
          .map(row -> new Launch(row[0].equals("overlap"), Late.valueOf(row[1]), row[2]))
          .toList();
  private static final List<Guard> GUARDS =
      rows("guards").stream().map(row -> new Guard(row[0], row[1])).toList();
  private static final List<Touch> TOUCHES =
      rows("touches").stream()
          .map(row -> new Touch(row[0], row[1].equals("write"), row[2].equals("guarded"), row[3]))
          .toList();

  /** The rows of a table in the resource {@code regions.txt}. */
  private static List<String[]> rows(String table) {
    String text = Support.resource("regions.txt");
    return text.substring(text.indexOf("# " + table))
        .lines()
        .skip(1)
        .takeWhile(line -> !line.isBlank())
        .map(line -> line.split("\\s*¦\\s*", -1))
        .toList();
  }

  /** The class that a seed stands for, named {@code K} and the seed. */
  public static RandomRegion of(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Choices choices = new Choices(random.ints(200, 0, 1 << 20).boxed().toList());
    Launch launch = choices.among(LAUNCHES);
    String storage = choices.among(TOUCHES).cell().replaceAll("\\d", "");
    List<Touch> touches = TOUCHES.stream().filter(each -> each.cell().startsWith(storage)).toList();
    // Mostly the guards are alike, so that one slip decides.
    String usual = choices.percent(50) ? "" : choices.among(GUARDS).monitor();
    List<Guard> alike = GUARDS.stream().filter(each -> each.monitor().equals(usual)).toList();
    Actor[] actors = new Actor[3];
    for (int i = 0; i < actors.length; i++) {
      actors[i] =
          new Actor(
              choices.percent(20)
                  ? choices.among(GUARDS)
                  : choices.percent(50) ? alike.get(0) : choices.among(alike),
              choices.among(touches));
    }
    boolean hasRace =
        (launch.overlap() && actors[0].racesWith(actors[1]))
            || (launch.late() != Late.NOTHING
                && actors[launch.late() == Late.FIRST ? 0 : 1].racesWith(actors[2]));
    String members =
        String.join(" ", rows("members").stream().map(row -> row[0]).toList())
            + " private void first() { %s } private void second() { %s } private void last() { %s }"
                .formatted(actors[0].code(), actors[1].code(), actors[2].code())
            + " private void go() throws Exception { "
            + launch.code().replace('/', '¦')
            + " } static void run() throws Exception { new K().go(); }";
    String text = "final class K { " + new Template(choices).expand(members) + " }";
    return new RandomRegion(text.replaceAll("\\bK\\b", "K" + seed), hasRace);
  }
}
