package instdep.invariants.ranges;

import instdep.analysis.heap.Heap;
import instdep.frontend.Frontend;
import instdep.invariants.flow.ReportPoint;
import instdep.model.Program;
import java.util.List;

/** The reports of one source file, as short texts that begin with their line. */
record Reports(List<RangeReport> all) {
  static Reports of(String source, RangeAnalysis.Settings settings) {
    Program program = Frontend.lower("Test.java", source);
    return new Reports(
        new RangeAnalysis(program, Heap.of(program), settings).report(procedure -> true));
  }

  /** Analyses the members of a class, with Java's arithmetic. */
  static Reports of(String members) {
    return of("class T { " + members + " }", RangeAnalysis.Settings.JAVA);
  }

  RangeReport method(String name) {
    return all.stream()
        .filter(report -> report.procedure().name().endsWith("." + name))
        .findFirst()
        .orElseThrow();
  }

  /** A fact that holds only in activations that return ends in a star. */
  List<String> facts(String method, ReportPoint.Kind position) {
    return method(method).facts().stream()
        .filter(fact -> fact.position() == position)
        .map(fact -> fact.text() + (fact.always() ? "" : " *"))
        .toList();
  }

  List<String> checks(String method) {
    return method(method).checks().stream()
        .map(check -> (check.condition() + " " + check.where()).strip())
        .toList();
  }

  List<RangeReport.Cause> faults(String method) {
    return method(method).faults().stream().map(RangeReport.Fault::cause).toList();
  }
}
