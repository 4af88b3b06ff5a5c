package instdep.testkit.random;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The choices behind a program. Smaller genes and fewer lists give a simpler one. */
public record Genome(Family family, long seed, List<List<Integer>> genes) {
  /** How many genes a part of a program can use. */
  private static final int GENES = 160;

  /** Genes range from 0 up to this, excluded. */
  private static final int GENE_BOUND = 8400;

  /** The most kernels that one program has. */
  private static final int KERNELS = 3;

  /** The genes that the seed stands for. */
  public static Genome of(Family family, long seed) {
    var random = new SplittableRandom(seed);
    return new Genome(
        family,
        seed,
        Stream.generate(() -> random.ints(GENES, 0, GENE_BOUND).boxed().toList())
            .limit(2L + random.nextInt(KERNELS))
            .toList());
  }

  /** The program that the genes spell. */
  public RandomProgram program() {
    return family.program(seed, genes);
  }

  /** Drops kernels, and then simplifies choices, for as long as the property still holds. */
  public Genome shrink(Predicate<Genome> property) {
    Set<RandomProgram> tried = new HashSet<>(Set.of(program()));
    Genome smallest = this;
    while (true) {
      Optional<Genome> next =
          smallest.simpler().stream()
              .filter(genome -> tried.add(genome.program()) && property.test(genome))
              .findFirst();
      if (next.isEmpty()) {
        return smallest;
      }
      smallest = next.get();
    }
  }

  private List<Genome> simpler() {
    Stream<Genome> fewer = IntStream.range(1, genes.size()).mapToObj(i -> with(i, List.of()));
    Stream<Genome> plainer =
        Stream.of(64, 16, 4, 1)
            .flatMap(
                width -> IntStream.range(0, genes.size()).boxed().flatMap(i -> zeroed(i, width)));
    return Stream.concat(fewer, plainer).toList();
  }

  /** The genome with one run of genes in that part set to zero, for each run of that width. */
  private Stream<Genome> zeroed(int part, int width) {
    List<Integer> old = genes.get(part);
    return IntStream.iterate(0, from -> from < old.size(), from -> from + width)
        .mapToObj(
            from -> {
              int to = Math.min(old.size(), from + width);
              return with(part, List.of(replace(old, from, to, Collections.nCopies(to - from, 0))));
            });
  }

  private Genome with(int part, List<List<Integer>> instead) {
    return new Genome(family, seed, replace(genes, part, part + 1, instead));
  }

  private static <T> List<T> replace(List<T> list, int from, int to, List<T> middle) {
    return Stream.of(list.subList(0, from), middle, list.subList(to, list.size()))
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public String toString() {
    return family.name() + " " + seed;
  }
}
