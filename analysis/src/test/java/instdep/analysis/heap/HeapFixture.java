package instdep.analysis.heap;

import instdep.frontend.Frontend;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A class {@code T} with the given members, and the facts about its heap. */
final class HeapFixture {
  final Program program;
  final Heap heap;

  HeapFixture(String members, String... entries) {
    program =
        Frontend.lower(
                "T.java",
                "import java.util.*; import java.util.function.*; class T { " + members + " }")
            .withEntries(List.of(entries));
    heap = Heap.of(program);
  }

  Procedure procedure(String name) {
    return program.procedures().stream()
        .filter(procedure -> procedure.isNamed(name))
        .findFirst()
        .orElseThrow();
  }

  <S extends Stmt> Stream<S> all(Class<S> kind) {
    List<Stmt> all = new ArrayList<>();
    program.procedures().forEach(procedure -> Stmt.walk(procedure.body(), all::add));
    return all.stream().filter(kind::isInstance).map(kind::cast);
  }

  /** The points-to set of the first local or parameter with the name. */
  PointsToSet pointsToSet(String name) {
    return heap.pointsToSet(
        Stream.concat(
                all(Stmt.Leaf.class).map(Stmt.Leaf::result),
                program.procedures().stream().flatMap(procedure -> procedure.parameters().stream()))
            .filter(variable -> variable != null && variable.name().equals(name))
            .findFirst()
            .orElseThrow());
  }

  Field field(String name) {
    return all(Stmt.Store.class)
        .map(store -> Locations.field(store.location()))
        .filter(field -> field != null && field.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** The first call whose text starts so. */
  Stmt.Call call(String text) {
    return all(Stmt.Call.class)
        .filter(
            call ->
                call.origin() == Stmt.Call.Origin.WRITTEN && call.span().text().startsWith(text))
        .findFirst()
        .orElseThrow();
  }
}
