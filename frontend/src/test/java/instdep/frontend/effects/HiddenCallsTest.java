package instdep.frontend.effects;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.frontend.Frontend;
import instdep.model.Program;
import instdep.model.Stmt;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which code of the program a collection's method is taken to run. */
class HiddenCallsTest {
  private static final String PROGRAM =
      """
      import java.util.*;
      class K { public int hashCode() { return 1; } }
      class Other { public int hashCode() { return 2; } }
      class ByK implements Comparator<K> { public int compare(K a, K b) { return 0; } }
      class Capped<E> extends ArrayList<E> { public boolean add(E e) { return false; } }
      class A { Object sorted = new TreeMap<K, String>(new ByK()); %s }
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      void f(Map<Integer, Double> a, Map<Integer, Double> b) { a.putAll(b); a.get(1); } |
      void f(Map<Integer, Other> a, Map<Integer, Other> b) { a.putAll(b); }             |
      void f(Map<Integer, Other> a) { a.hashCode(); }                                   | Other.hashCode
      void f(HashMap<K, Other> a, Map<K, Other> b) { a.putAll(b); }                     | K.hashCode
      void f(Map<K, String> a, K k) { a.get(k); }                                       | ByK.compare K.hashCode
      void f(Map<?, ?> a) { a.get(1); }                                                 | ByK.compare
      Object m = new TreeMap<>(Collections.reverseOrder()); void f(Map<Integer, K> a) { a.get(1); }           | ByK.compare
      void f(List<String> a) { Collections.sort(a); new HashSet<>(a); }                 |
      void f(List<String> a) { Collections.addAll(a, "x"); }                            | opaque
      class L extends ArrayList<K> { public K set(int i, K k) { return k; } } void f(List<String> a) { Collections.sort(a); } | opaque
      """)
  void onlyWhatTheStaticTypesAllow(String members, String expected) {
    Program program = Frontend.lower("A.java", PROGRAM.formatted(members));
    Set<String> reached = new TreeSet<>();
    Stmt.walk(
        program.procedures().stream()
            .filter(p -> p.isNamed("A.f"))
            .findFirst()
            .orElseThrow()
            .body(),
        statement -> {
          if (statement instanceof Stmt.Call call) {
            call.targets().forEach(target -> reached.add(program.procedure(target).name()));
          } else if (statement instanceof Stmt.Opaque) {
            reached.add("opaque");
          }
        });
    assertThat(String.join(" ", reached)).isEqualTo(Objects.toString(expected, ""));
  }
}
