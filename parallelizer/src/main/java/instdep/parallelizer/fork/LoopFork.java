package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithBody;
import com.github.javaparser.ast.stmt.ForEachStmt;
import com.github.javaparser.ast.stmt.ForStmt;
import com.github.javaparser.ast.stmt.Statement;
import instdep.api.LoopSite;
import instdep.api.Need;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.Types;
import instdep.parallelizer.fork.SliceHeaders.Numbering;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rewrites a loop so that slices of its iterations run side by side. Only the header changes. */
final class LoopFork {
  /** A walk whose length is not known ahead forks only if this many iterations would pay. */
  private static final long MAX_WALK_FLOOR = 1000;

  private final ParallelRegion region;
  private final LoopSite site;
  private final Statement loop;
  private final Statement body;
  private final List<Expression> initialization;
  private final List<Expression> updates;
  private final @Nullable Walk walk;
  private final CapturedLocals captures;
  private final String from;
  private final String to;

  private final SliceHeaders headers;

  /** The statements at the start of each slice. */
  private final List<String> prologue = new ArrayList<>();

  LoopFork(ParallelRegion region, LoopSite site) {
    this.region = region;
    this.site = site;
    loop = Trees.unlabelled(region.first());
    body = ((NodeWithBody<?>) loop).getBody();
    initialization = loop instanceof ForStmt counted ? counted.getInitialization() : List.of();
    walk = Walk.isNeeded(site) && !loop.isDoStmt() ? new Walk(region, site, loop) : null;
    List<Expression> all = loop instanceof ForStmt counted ? counted.getUpdate() : List.of();
    updates = walk == null ? all : walk.taskUpdates(all);
    captures = new CapturedLocals(region);
    from = region.names.fresh("from");
    to = region.names.fresh("to");
    headers = new SliceHeaders(region, updates, captures, from, to);
  }

  /** The loop of a site, with its labels. */
  static List<Statement> find(JavaFile file, LoopSite site) {
    return List.of(
        Trees.labelled(
            file.at(site.position(), Statement.class)
                .filter(Trees::isLoop)
                .orElseThrow(() -> new Refusal("the loop is not written out"))));
  }

  ForkedRegion write() {
    Refusal.unless(!loop.isDoStmt(), "a do loop is not counted ahead");
    Trees.escape(region.first())
        .ifPresent(
            jump -> {
              throw new Refusal("`" + region.file.excerpt(jump) + "` leaves the loop");
            });
    List<Node> taskCode = new ArrayList<>(updates);
    taskCode.add(body);
    ReachableCode work = region.work(taskCode);
    long floor = floor(work);

    RuntimeGuard guard = new RuntimeGuard(region, captures);
    InductionVariables counter = new InductionVariables(region, site, body, initialization, guard);
    if (walk == null) {
      counter.start(initialization);
    }
    DeadlockHazards.check(region, List.of(site), work, guard);
    guard.require(walk == null ? site.needs() : walk.needs(), work);
    List<String> before = new ArrayList<>(captures.drain());
    Edits edits = new Edits(region.file);
    TaskState state = new TaskState(region, captures, guard, site.needs(), taskCode, edits);
    before.addAll(captures.drain());
    Refusal.unless(
        initialization.stream()
            .flatMap(e -> Trees.assigned(e).stream())
            .noneMatch(captures::isCopied),
        "a need is about a variable that the loop's start assigns");

    Refusal.unless(
        walk == null
            || (wrapAround().isEmpty()
                && (state.copies == null
                    || (walk.callsNoIterator() && !work.methods().contains(region.method)))),
        "the loop's steps cannot be run ahead of what else its iterations share");
    boolean isInTurn = site.needs().stream().anyMatch(Need.InTurn.class::isInstance);
    Refusal.unless(
        !isInTurn || walk == null, "the loop's steps cannot be run ahead of what it prints");
    InductionVariables.Bound test =
        loop.isForEachStmt() || walk != null
            ? null
            : counter.test(
                loop instanceof ForStmt f
                    ? f.getCompare().orElse(null)
                    : loop.asWhileStmt().getCondition());
    boolean isPlain = test != null && wrapAround().isEmpty() && headers.isPlain(counter, test);
    Numbering numbering =
        walk != null
            ? headers.walked(walk, counter, prologue, edits)
            : test == null
                ? headers.elements(loop.asForEachStmt())
                : isPlain ? headers.plain(counter, test) : headers.counted(counter, test);
    Set<String> owned = captures.assignedIn(taskCode);
    Set<String> counters = isPlain ? Set.of() : counter.steps().keySet();
    Refusal.unless(
        test == null
            || Stream.of(test.low(), test.high())
                .flatMap(e -> Snippets.names(e).stream())
                .allMatch(name -> counters.contains(name) || !owned.contains(name)),
        "the loop changes its own bound");
    List<String> finish = declare(owned, counters, counter, numbering, state);
    owned.addAll(state.owned);
    captures.rename(taskCode, owned, edits);
    edits.replace(region.file.start(loop), headerEnd(), numbering.header().apply(edits));
    Optional<String> volume =
        region.settings.eager() || walk != null
            ? Optional.empty()
            : WorkEstimate.of(region, loop, numbering.size(), work);
    region.replace(
        before,
        guard.conditions(
            volume.orElse(numbering.size()),
            volume.isPresent()
                ? CacheTraffic.doubtedUpTo(region, loop, work)
                : OptionalLong.empty()),
        lines ->
            lines
                .addAll(headers.setup)
                .addAll(captures.drain())
                .addAll(walk == null ? List.of() : walk.lines())
                .addAll(state.setup)
                .open(
                    region.policy
                        + (isInTurn ? ".splitInTurn(" : ".split(")
                        + numbering.start()
                        + ", "
                        + numbering.end()
                        + state.maxSlices().map(most -> ", " + most).orElse("")
                        + ", ("
                        + from
                        + ", "
                        + to
                        + ") -> {")
                .addAll(prologue)
                .addAll(state.prologue)
                .add(edits.apply(region.first()))
                .addAll(state.epilogue(from))
                .close("});")
                .addAll(state.merges)
                .addAll(finish),
        state.copies != null ? new Edits(region.file) : region.rewriter.descend(region));
    if (state.copies != null) {
      state.copies.forkAgain(again -> new LoopFork(again, site).write());
    }
    long neverUpTo = volume.isPresent() ? CostModel.ofNest(region, loop, work) : floor;
    boolean isSized = volume.isPresent() || (floor > 1 && WorkEstimate.isFlat(region, loop, work));
    return new ForkedRegion(
        work,
        neverUpTo,
        isSized ? CostModel.untilFirst(neverUpTo) : 0,
        guard.brackets(),
        state.waits);
  }

  /** Gives each slice its own locals, and returns the statements that set the final values. */
  private List<String> declare(
      Set<String> owned,
      Set<String> counters,
      InductionVariables counter,
      Numbering numbering,
      TaskState state) {
    List<String> finish = new ArrayList<>();
    if (state.lastFlag().isPresent()) {
      String end = region.names.fresh("end");
      state.setup.add("int " + end + " = " + numbering.end() + ";");
      prologue.add("boolean " + state.isLast() + " = " + to + " == " + end + ";");
    }
    for (String name : owned) {
      if (counters.contains(name)) {
        prologue.add(
            captures.typeOf(name)
                + " "
                + captures.own(name)
                + " = "
                + captures.read(name)
                + " + "
                + counter.distance(name, from, captures::read)
                + ";");
        if (region.locals.containsKey(name) && walk == null) {
          finish.add(name + " += " + counter.distance(name, numbering.end(), Node::toString) + ";");
        }
      } else if (wrapAround().contains(name)) {
        wrapAround(name, counter, numbering, finish);
      } else if (!state.owned.contains(name) && (walk == null || !walk.locals().contains(name))) {
        prologue.add(
            captures.typeOf(name)
                + " "
                + captures.own(name)
                + " = "
                + Primitives.zero(captures.typeOf(name))
                + ";");
      }
    }
    return finish;
  }

  private List<String> wrapAround() {
    return site.inductions().stream()
        .filter(induction -> induction.kind() == LoopSite.Induction.Kind.WRAP_AROUND)
        .map(LoopSite.Induction::variable)
        .toList();
  }

  /** The most iterations for which the loop never forks. */
  private long floor(ReachableCode work) {
    long floor = CostModel.ofLoop(region, loop, work);
    Refusal.unless(
        region.settings.eager()
            || !CountedLoop.onlyRepeats(site, loop)
            || site.needs().stream().noneMatch(need -> need.kind() == Need.Kind.TREE),
        "all its iterations work on the same linked data");
    if (walk == null || walk.size().isPresent()) {
      return floor;
    }
    Refusal.unless(
        floor <= MAX_WALK_FLOOR, "an iteration does too little to pay for walking ahead of it");
    return 1;
  }

  /** Starts a slice with what the iteration before it leaves in a local, and ends the loop so. */
  private void wrapAround(
      String name, InductionVariables counter, Numbering numbering, List<String> finish) {
    WrapAround variable = new WrapAround(region, loop, name);
    String type = captures.typeOf(name);
    String before =
        variable.after(starts(counter, "(" + from + " - 1)", captures::read), captures::read);
    prologue.add(type + " " + captures.own(name) + " = " + captures.read(name) + ";");
    prologue.add("if (" + from + " > 0) " + captures.own(name) + " = " + before + ";");
    if (region.locals.containsKey(name)) {
      String last =
          variable.after(
              starts(counter, "(" + numbering.end() + " - 1)", used -> used), used -> used);
      finish.add(0, "if (" + numbering.end() + " > 0) " + name + " = " + last + ";");
    }
  }

  /** The values of the counters, and the element of a for-each, in the iteration with a number. */
  private Map<String, String> starts(
      InductionVariables counter, String iteration, UnaryOperator<String> first) {
    Map<String, String> starts = new HashMap<>();
    for (String name : counter.steps().keySet()) {
      starts.put(
          name,
          first.apply(name)
              + " + "
              + counter.distance(name, iteration, e -> Snippets.substitute(e, first)));
    }
    if (loop instanceof ForEachStmt each) {
      String name = each.getVariableDeclarator().getNameAsString();
      JType type = region.typed(new NameExpr(name), body).type();
      JType source = region.typed(each.getIterable(), loop).type();
      boolean converts =
          !type.equals(Types.element(source))
              && !(source instanceof JType.ClassType items
                  && items.arguments().equals(List.of(type)));
      String cast = converts ? "(" + counter.typeOf(new NameExpr(name)) + ") " : "";
      starts.put(name, cast + headers.element(iteration));
    }
    return starts;
  }

  /**
   * The offset after the header's closing parenthesis, or of the body if a comment may hide that.
   */
  private int headerEnd() {
    String header =
        region
            .file
            .text()
            .substring(region.file.start(loop), region.file.start(body))
            .stripTrailing();
    return header.endsWith(")") && !header.contains("//")
        ? region.file.start(loop) + header.length()
        : region.file.start(body);
  }
}
