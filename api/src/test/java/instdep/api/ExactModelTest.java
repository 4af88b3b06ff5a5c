package instdep.api;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.api.AffineProgram.Access;
import instdep.api.AffineProgram.Kind;
import instdep.api.AffineProgram.Letter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** In the exact model, relations and reaching definitions agree with direct evaluation. */
class ExactModelTest {
  private static final int PROGRAMS = Integer.getInteger("instdep.programs", 30);
  private static final long SEED = Long.getLong("instdep.seed", 0);

  /** Words are enumerated up to the greatest length at which they are no more than this. */
  private static final int MAX_WORDS = 60;

  private static final int MAX_LENGTH = 9;
  private static final int MAX_READS = 12;

  private static Codebase read(AffineProgram program) {
    return Instdep.create().read(Input.ofText("A.java", program.text()));
  }

  @Test
  void relationsHoldJustTheDependentPairsOfShortWords() {
    int inside = 0;
    int outside = 0;
    for (long seed = SEED; seed < SEED + PROGRAMS; seed++) {
      AffineProgram program = new AffineProgram(seed);
      int length = 1;
      while (length < MAX_LENGTH && program.words(length + 1).size() <= MAX_WORDS) {
        length++;
      }
      List<Access> words = program.words(length);
      Codebase codebase = read(program);
      List<Instance> instances =
          words.stream().map(word -> codebase.instances().at(word.word())).toList();
      List<Dependence> dependences =
          codebase
              .analyze(AnalysisOptions.defaults().withAllDependences(true))
              .dependences()
              .stream()
              .filter(dependence -> dependence.storage().equals("A.a"))
              .toList();
      List<PrintedRelation> printed =
          dependences.stream()
              .map(each -> each.isExact() ? new PrintedRelation(each.relation()) : null)
              .toList();
      for (int i = 0; i < words.size(); i++) {
        for (int j = 0; j < words.size(); j++) {
          Access source = words.get(i);
          Access sink = words.get(j);
          boolean depends =
              i < j
                  && source.runs()
                  && sink.runs()
                  && source.cell() == sink.cell()
                  && (source.node().kind() == Kind.WRITE || sink.node().kind() == Kind.WRITE);
          String pair = "seed " + seed + ": " + source.word() + ", " + sink.word();
          boolean held = false;
          for (int k = 0; k < dependences.size(); k++) {
            Dependence dependence = dependences.get(k);
            boolean expected = depends && isOf(dependence, source, sink);
            held |= expected;
            assertThat(dependence.relation().contains(instances.get(i), instances.get(j)))
                .as("%s in %s", pair, dependence)
                .isEqualTo(expected);
            if (printed.get(k) != null && isBetween(dependence, source, sink)) {
              assertThat(printed.get(k).contains(source.word(), sink.word()))
                  .as("%s in %s", pair, dependence.relation().constraint())
                  .isEqualTo(expected);
              inside += expected ? 1 : 0;
              outside += expected ? 0 : 1;
            }
          }
          assertThat(held).as(pair).isEqualTo(depends);
        }
      }
    }
    assertThat(inside).isGreaterThan(PROGRAMS);
    assertThat(outside).isGreaterThan(PROGRAMS);
  }

  private static boolean isBetween(Dependence dependence, Access source, Access sink) {
    return dependence.source().range().line() == source.node().line()
        && dependence.sink().range().line() == sink.node().line();
  }

  /**
   * Whether two words, the first of them the earlier, have the dependence's ends and fork point.
   */
  private static boolean isOf(Dependence dependence, Access source, Access sink) {
    int common = 0;
    while (source.letters().get(common).name().equals(sink.letters().get(common).name())) {
      common++;
    }
    Letter parting = sink.letters().get(common);
    Fork fork = dependence.fork();
    return isBetween(dependence, source, sink)
        && fork.isLoopCarried() == parting.next()
        && fork.first().line() == (parting.next() ? parting.node().line() : leaves(source, common))
        && fork.second().line() == (parting.next() ? parting.node().line() : leaves(sink, common));
  }

  private static int leaves(Access access, int from) {
    return access.letters().stream()
        .skip(from)
        .map(Letter::node)
        .filter(node -> node.kind() == Kind.CALL)
        .findFirst()
        .orElse(access.node())
        .line();
  }

  @Test
  void aReadSeesItsLastWriterAndIfExactNoOther() {
    int exact = 0;
    int written = 0;
    for (long seed = SEED; seed < SEED + 2 * PROGRAMS; seed++) {
      AffineProgram program = new AffineProgram(seed);
      Codebase codebase = read(program);
      Instances instances = codebase.instances();
      List<Access> run = program.run();
      long reads = run.stream().filter(access -> access.node().kind() == Kind.READ).count();
      Map<Integer, Access> writers = new HashMap<>();
      Map<Integer, Read> lines = new HashMap<>();
      int number = 0;
      for (Access access : run) {
        if (access.node().kind() == Kind.WRITE) {
          writers.put(access.cell(), access);
        } else if (number++ % (1 + reads / MAX_READS) == 0) {
          Access writer = writers.get(access.cell());
          String where = "seed " + seed + ": " + access.word();
          ReadInstance read = instances.reads(instances.at(access.word())).get(1);
          assertThat(writer == null ? read.isInitial() : read.contains(instances.at(writer.word())))
              .as(where)
              .isTrue();
          if (read.isExact()) {
            exact++;
            written += writer == null ? 0 : 1;
            assertThat(read.isInitial()).as(where).isEqualTo(writer == null);
            assertThat(read.definitions().stream().map(ReachingDefinition::words))
                .as(where)
                .isEqualTo(writer == null ? List.of() : List.of(writer.word()));
          }
          Read all =
              lines.computeIfAbsent(
                  access.node().line(),
                  line -> instances.reads(codebase.files().get(0), line).get(1));
          assertThat(
                  !all.isComplete()
                      || (writer == null
                          ? all.isInitial()
                          : all.definitions().stream()
                              .anyMatch(one -> one.range().line() == writer.node().line())))
              .as(where + ", by its line")
              .isTrue();
        }
      }
    }
    assertThat(exact).isGreaterThan(PROGRAMS);
    assertThat(written).isGreaterThan(PROGRAMS / 2);
  }
}
