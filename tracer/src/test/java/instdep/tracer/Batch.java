package instdep.tracer;

import instdep.testkit.random.RandomProgram;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Shrinkable;
import net.jqwik.api.ShrinkingDistance;

/**
 * Random programs that are compiled together. It shrinks to one program, then to fewer kernels,
 * then to simpler choices.
 *
 * @param genes of each program, by its seed
 */
record Batch(SortedMap<Long, List<List<Integer>>> genes)
    implements Shrinkable<List<RandomProgram>> {
  static Batch of(long firstSeed, int size) {
    SortedMap<Long, List<List<Integer>>> genes = new TreeMap<>();
    for (long seed = firstSeed; seed < firstSeed + size; seed++) {
      genes.put(seed, RandomProgram.genes(seed));
    }
    return new Batch(genes);
  }

  @Override
  public List<RandomProgram> value() {
    return genes.entrySet().stream()
        .map(entry -> RandomProgram.of("Random" + entry.getKey(), entry.getValue()))
        .toList();
  }

  @Override
  public Stream<Shrinkable<List<RandomProgram>>> shrink() {
    if (genes.size() > 1) {
      return genes.keySet().stream().map(seed -> new Batch(genes.subMap(seed, seed + 1)));
    }
    List<List<Integer>> parts = genes.get(genes.firstKey());
    Stream<List<List<Integer>>> fewer =
        IntStream.range(1, parts.size()).mapToObj(i -> replace(parts, i, i + 1, List.of()));
    Stream<List<List<Integer>>> simpler =
        Stream.of(64, 16, 4, 1)
            .flatMap(
                width ->
                    IntStream.range(0, parts.size())
                        .boxed()
                        .flatMap(
                            i ->
                                simplify(parts.get(i), width)
                                    .map(part -> replace(parts, i, i + 1, List.of(part)))));
    Set<List<RandomProgram>> tried = new HashSet<>(Set.of(value()));
    return Stream.concat(fewer, simpler)
        .<Shrinkable<List<RandomProgram>>>map(
            smaller -> new Batch(new TreeMap<>(Map.of(genes.firstKey(), smaller))))
        .filter(batch -> tried.add(batch.value()));
  }

  /** The part with one run of genes set to zero, for each run of that width. */
  private static Stream<List<Integer>> simplify(List<Integer> part, int width) {
    return IntStream.iterate(0, from -> from < part.size(), from -> from + width)
        .mapToObj(
            from -> {
              int to = Math.min(part.size(), from + width);
              return replace(part, from, to, Collections.nCopies(to - from, 0));
            });
  }

  private static <T> List<T> replace(List<T> list, int from, int to, List<T> middle) {
    return Stream.of(list.subList(0, from), middle, list.subList(to, list.size()))
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public ShrinkingDistance distance() {
    List<List<Integer>> parts = genes.values().stream().flatMap(List::stream).toList();
    return ShrinkingDistance.of(
        parts.size(), parts.stream().flatMap(List::stream).filter(gene -> gene != 0).count());
  }
}
