package instdep.cli.report;

import instdep.api.Invariant;
import instdep.api.MethodInvariants;
import instdep.api.SourceRange;
import instdep.cli.format.Json;
import java.util.List;
import java.util.Locale;

/** The JSON of {@code instdep invariants}. */
public final class InvariantsJson {
  private InvariantsJson() {}

  public static Json write(List<MethodInvariants> methods, Json json) {
    return json.put(
            "checksPerformed", methods.stream().mapToLong(MethodInvariants::checksPerformed).sum())
        .put(
            "checksNeeded",
            methods.stream().mapToLong(method -> method.checksNeeded().size()).sum())
        .objects("methods", methods, InvariantsJson::method);
  }

  private static void method(Json json, MethodInvariants method) {
    json.put("method", method.method().name())
        .position(method.method().range())
        .strings("requires", method.preconditions().stream().map(Invariant::text).toList())
        .objects(
            "invariants",
            method.invariants(),
            (member, invariant) -> {
              place(member, invariant.range())
                  .put("position", name(invariant.position()))
                  .put("topic", name(invariant.topic()))
                  .put("scope", name(invariant.scope()))
                  .strings("variables", invariant.variables())
                  .put("text", invariant.text());
              invariant.condition().ifPresent(condition -> member.put("condition", condition));
            })
        .put("checksPerformed", method.checksPerformed())
        .objects(
            "checks",
            method.checksNeeded(),
            (member, check) -> {
              place(member, check.range())
                  .put("kind", name(check.kind()))
                  .put("condition", check.condition());
              check.placement().ifPresent(placement -> member.put("placement", placement));
            })
        .objects(
            "faults",
            method.faults(),
            (member, fault) ->
                place(member, fault.range())
                    .put("cause", name(fault.cause()))
                    .put("message", fault.message()));
  }

  private static Json place(Json json, SourceRange range) {
    return json.put("line", range.line()).put("column", range.column());
  }

  private static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
