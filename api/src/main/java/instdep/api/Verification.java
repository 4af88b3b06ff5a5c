package instdep.api;

import instdep.dependence.region.RegionAnalysis;
import instdep.dependence.result.RegionResult;
import instdep.model.Concurrency;
import instdep.model.Directive;
import instdep.model.Label;
import instdep.model.SourceFile;
import instdep.model.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The verdicts on the code that is parallel already, and on the sites that comments pin. */
public final class Verification {
  private final Codebase codebase;
  private final List<Region> regions = new ArrayList<>();
  private final List<Dependence> dependences = new ArrayList<>();
  private final List<Diagnostic> diagnostics;

  Verification(Codebase codebase, Concurrency concurrency, VerifyOptions options) {
    this.codebase = codebase;
    diagnostics = new ArrayList<>(codebase.diagnostics());
    List<Span> scope =
        options.methods().stream()
            .filter(name -> !codebase.files().isEmpty())
            .flatMap(name -> codebase.methods(name).stream())
            .map(method -> method.procedure().span())
            .toList();
    Predicate<Span> isReported =
        span ->
            options.files().test(new SourceText(span.file()))
                && (scope.isEmpty() || scope.stream().anyMatch(method -> method.contains(span)));
    List<RegionResult> results =
        RegionAnalysis.run(
            codebase.instances().controlAutomaton(),
            concurrency,
            procedure -> isReported.test(procedure.span()));
    List<Directive> pins = new ArrayList<>();
    Map<Span, String> accepted = new HashMap<>();
    for (SourceFile file : codebase.program().files()) {
      for (Directive directive : Directive.in(file)) {
        if (!isReported.test(directive.span())) {
          continue;
        }
        if (directive.word().equals("parallel")) {
          pins.add(directive);
        } else if (directive.word().equals("accept") && !directive.argument().isEmpty()) {
          List<RegionResult> meant = near(directive, results, result -> List.of(result.position()));
          meant.forEach(result -> accepted.put(result.position(), directive.argument()));
          if (meant.isEmpty()) {
            error(
                directive,
                "this comment belongs to no region: put it on the line of the call that makes the work parallel, or on the line above");
          }
        } else {
          error(
              directive, "this comment must read 'instdep: parallel' or 'instdep: accept REASON'");
        }
      }
    }
    IdentityHashMap<instdep.dependence.result.Dependence, Dependence> views =
        new IdentityHashMap<>();
    for (RegionResult result : results) {
      regions.add(
          new Region(
              result,
              number(result.dependences(), views),
              Optional.ofNullable(accepted.get(result.position()))));
    }
    for (Site site : pinned(pins, concurrency)) {
      regions.add(new Region(site, number(site.result().dependences(), views)));
    }
    List<SourceText> files = codebase.files();
    Map<SourceText, Integer> order =
        IntStream.range(0, files.size()).boxed().collect(Collectors.toMap(files::get, i -> i));
    regions.sort(
        Comparator.comparing((Region region) -> order.getOrDefault(region.position().file(), 0))
            .thenComparing(region -> region.position().start()));
  }

  private List<Dependence> number(
      List<instdep.dependence.result.Dependence> found,
      IdentityHashMap<instdep.dependence.result.Dependence, Dependence> views) {
    for (var dependence : found) {
      if (!views.containsKey(dependence)) {
        dependences.add(new Dependence(dependences.size(), dependence));
        views.put(dependence, dependences.get(dependences.size() - 1));
      }
    }
    return found.stream().map(views::get).toList();
  }

  /** What starts on a comment's line, or if nothing does, on the next. */
  private static <T> List<T> near(
      Directive directive, List<T> candidates, Function<T, List<Span>> positions) {
    Span comment = directive.span();
    for (int line : List.of(comment.line(), comment.line() + 1)) {
      List<T> found =
          candidates.stream()
              .filter(
                  candidate ->
                      positions.apply(candidate).stream()
                          .anyMatch(at -> at.file().equals(comment.file()) && at.line() == line))
              .toList();
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  /** A pin means the first loop of its line, or else the nearest pair that has a call on it. */
  private List<Site> pinned(List<Directive> pins, Concurrency concurrency) {
    if (pins.isEmpty()) {
      return List.of();
    }
    Set<Label> streams =
        concurrency.marks().stream()
            .filter(Concurrency.Pipeline.class::isInstance)
            .map(mark -> ((Concurrency.Pipeline) mark).loop())
            .collect(Collectors.toSet());
    Predicate<Method> hasPin =
        method ->
            pins.stream()
                .anyMatch(
                    pin ->
                        pin.span().file().equals(method.procedure().span().file())
                            && pin.span().line() + 1 >= method.range().line()
                            && pin.span().line() <= method.range().endLine());
    List<Site> sites =
        codebase.analyze(AnalysisOptions.defaults().withMethods(hasPin)).sites().stream()
            .filter(
                site ->
                    !(site.result().shape()
                            instanceof instdep.dependence.result.Site.Iterations loop
                        && streams.contains(loop.loop().label())))
            .toList();
    List<Site> pinned = new ArrayList<>();
    for (Directive pin : pins) {
      List<Site> meant = near(pin, sites, site -> List.of(site.result().shape().position()));
      if (meant.isEmpty()) {
        meant =
            near(
                pin,
                sites,
                site ->
                    site.result().shape() instanceof instdep.dependence.result.Site.Calls pair
                        ? List.of(pair.second().name())
                        : List.of());
      }
      meant.stream()
          .min(
              Comparator.comparing(
                  site ->
                      site instanceof CallsSite pair
                          ? Math.abs(pair.second().name().start() - pair.position().start())
                          : 0))
          .ifPresentOrElse(
              pinned::add,
              () ->
                  error(
                      pin,
                      "this comment belongs to no site: put it on the line of a loop or of the first of two calls, or on the line above"));
    }
    return pinned.stream().distinct().toList();
  }

  private void error(Directive directive, String message) {
    Span at = directive.span();
    diagnostics.add(
        new Diagnostic(
            new instdep.model.Diagnostic(
                instdep.model.Diagnostic.Severity.ERROR,
                at.file().path(),
                at.line(),
                at.column(),
                message)));
  }

  /** The files that could be read, in a fixed order. */
  public List<SourceText> files() {
    return codebase.files();
  }

  /** The regions and pins, file by file in source order. */
  public List<Region> regions() {
    return List.copyOf(regions);
  }

  /** The dependences that the regions name, by id. */
  public List<Dependence> dependences() {
    return List.copyOf(dependences);
  }

  /** What was wrong with the input, comments that belong to nothing included. */
  public List<Diagnostic> diagnostics() {
    return List.copyOf(diagnostics);
  }

  /** Whether some input could not be read, or a comment was not understood. */
  public boolean hasErrors() {
    return diagnostics.stream().anyMatch(d -> d.severity() == Diagnostic.Severity.ERROR);
  }

  /** Whether there is a race that nobody has accepted, or a pin that does not hold. */
  public boolean fails() {
    return regions.stream().anyMatch(Region::fails);
  }
}
