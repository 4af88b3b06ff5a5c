package instdep.invariants.contents;

import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds things in the programs under test. */
final class Samples {
  private Samples() {}

  static String classics() {
    return resource("Classics.java");
  }

  static String resource(String name) {
    try (InputStream in = Samples.class.getResourceAsStream("/contents/" + name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Procedure procedure(Program program, String name) {
    return program.procedures().stream()
        .filter(procedure -> procedure.isNamed(name))
        .findFirst()
        .orElseThrow();
  }

  static List<Stmt> statements(Procedure procedure) {
    List<Stmt> all = new ArrayList<>();
    Stmt.walk(procedure.body(), all::add);
    return all;
  }

  /** The first statement of each line. */
  static Set<Stmt> lineStarts(Procedure procedure) {
    Set<Integer> lines = new HashSet<>();
    Set<Stmt> starts = Collections.newSetFromMap(new IdentityHashMap<>());
    statements(procedure).stream()
        .filter(statement -> lines.add(statement.span().line()))
        .forEach(starts::add);
    return starts;
  }

  /** The named arrays of a procedure. */
  static List<Var> arrays(Procedure procedure) {
    Stream<Var> bound =
        statements(procedure).stream()
            .flatMap(
                statement ->
                    statement instanceof Stmt.Leaf leaf
                        ? Stream.ofNullable(leaf.result())
                        : Stream.empty());
    return Stream.concat(procedure.parameters().stream(), bound)
        .filter(variable -> variable.type() instanceof Type.Array && !variable.isTemporary())
        .toList();
  }

  /** What a slice fact claims, as facts that can be printed and tested. */
  static List<ContentFact> claims(Var array, SliceFact fact) {
    ContentFact.Slice cells = new ContentFact.Slice(array, fact.from(), fact.to());
    ContentFact.Slice pairs = new ContentFact.Slice(array, fact.from(), fact.to().plus(-1));
    List<ContentFact> claims = new ArrayList<>();
    Optional.ofNullable(fact.min())
        .ifPresent(
            min -> claims.add(new ContentFact.Range(cells, ContentFact.Relation.AT_LEAST, min)));
    Optional.ofNullable(fact.max())
        .ifPresent(
            max -> claims.add(new ContentFact.Range(cells, ContentFact.Relation.AT_MOST, max)));
    fact.minStep()
        .ifPresent(
            step ->
                claims.add(
                    new ContentFact.Aligned(
                        pairs, ContentFact.Relation.AT_MOST, array, 1, 0, new Bound(null, -step))));
    fact.maxStep()
        .ifPresent(
            step ->
                claims.add(
                    new ContentFact.Aligned(
                        pairs,
                        ContentFact.Relation.AT_LEAST,
                        array,
                        1,
                        0,
                        new Bound(null, -step))));
    if (fact.injective()) {
      claims.add(new ContentFact.Distinct(cells));
    }
    return claims;
  }
}
