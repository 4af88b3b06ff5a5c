package instdep.dependence.reaching;

import instdep.automaton.Regex;
import instdep.dependence.counting.CallAccess;
import instdep.dependence.counting.ParikhCounting;
import instdep.dependence.result.Dependence;
import instdep.dependence.word.Application;
import instdep.dependence.word.Cell;
import instdep.dependence.word.LinkTransducer;
import instdep.dependence.word.WordScope;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rules out writes below a call by their binding transducers, without unfolding the call. */
final class CallSummaries {
  private CallSummaries() {}

  /** False only if the write cannot touch the cell, given the facts. */
  static boolean mayTouch(
      ParikhCounting counting,
      WordScope scope,
      Stmt.Call call,
      Dependence.End write,
      Cell cell,
      List<Formula> facts) {
    if (!(write.statement() instanceof Stmt.Store store)
        || !Cell.isPlain(store.location())
        || !Cell.isPlain(cell.location())) {
      return true;
    }
    if (store.location() instanceof Location.Element element) {
      List<@Nullable Term> arguments = new ArrayList<>();
      for (Expr argument : call.arguments()) {
        arguments.add(argument.type().isIntegral() ? scope.term(argument, call) : null);
      }
      if (counting.refutes(
          List.of(new CallAccess(call, arguments, store, element.index(), cell.index())),
          scope.table().withAxioms(facts))) {
        return false;
      }
    }
    return scope
        .table()
        .analyses()
        .links()
        .descents(scope.procedure(), call, write.procedure(), store)
        .map(
            all -> all.stream().anyMatch(descent -> mayLeadTo(scope, call, descent, cell.object())))
        .orElse(true);
  }

  private static boolean mayLeadTo(
      WordScope scope, Stmt.Call call, LinkTransducer.Descent descent, Term object) {
    Term start = scope.term(call.arguments().get(descent.argument()), call);
    if (descent.words().isEpsilon()) {
      return !Cell.same(start, object, scope.table()).isFalse();
    }
    Map<Term, Regex<LinkTransducer.Link>> toObject = ancestors(object);
    for (Map.Entry<Term, Regex<LinkTransducer.Link>> toStart : ancestors(start).entrySet()) {
      Regex<LinkTransducer.Link> wanted = toObject.get(toStart.getKey());
      if (wanted != null) {
        Regex<LinkTransducer.Link> written = toStart.getValue().then(descent.words());
        return !LinkTransducer.isTree(scope.table().analyses().heap(), written.or(wanted))
            || scope.table().analyses().links().meet(written, wanted);
      }
    }
    return true;
  }

  /** An object and those that it was loaded from, nearest first, with the links down to it. */
  private static Map<Term, Regex<LinkTransducer.Link>> ancestors(Term object) {
    Map<Term, Regex<LinkTransducer.Link>> all = new LinkedHashMap<>();
    Regex<LinkTransducer.Link> down = Regex.epsilon();
    for (Application at = Application.in(object); at != null; ) {
      all.put(Term.of(at), down);
      if (!(at.operator() instanceof Application.Read read)) {
        break;
      }
      down = Regex.of(LinkTransducer.Link.of(read.slot(), at.arguments().get(1))).then(down);
      at = Application.in(at.arguments().get(0));
    }
    return all;
  }
}
