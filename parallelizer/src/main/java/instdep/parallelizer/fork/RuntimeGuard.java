package instdep.parallelizer.fork;

import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.stmt.Statement;
import instdep.api.Need;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** The condition under which a region forks: that it pays, and that its needs are met. */
final class RuntimeGuard {
  private final ParallelRegion region;
  private final CapturedLocals captures;
  private final List<String> cheap = new ArrayList<>();
  private final List<String> once = new ArrayList<>();
  private final List<String> always = new ArrayList<>();

  /** For each test whose success is remembered, the loop during which it is. */
  private final Map<String, Statement> keptBy = new HashMap<>();

  /** The other tests that walk memory, with their needs and operands. */
  private final Map<String, Walking> walking = new LinkedHashMap<>();

  private record Walking(Need need, List<String> operands) {}

  /** The tests that are skipped under the calls which are proved to meet them. */
  private final Set<String> provable = new HashSet<>();

  private final List<Bracket> brackets = new ArrayList<>();
  private boolean checksStack;

  RuntimeGuard(ParallelRegion region, CapturedLocals captures) {
    this.region = region;
    this.captures = captures;
  }

  /** Whether a need is met by a test at run time. */
  static boolean isTested(Need need) {
    return !Set.of(Need.Kind.PURE, Need.Kind.REDUCTION, Need.Kind.PRIVATIZE).contains(need.kind());
  }

  /** The expressions of a need that is tested. */
  static List<Expression> expressions(Need need) {
    List<String> texts = new ArrayList<>();
    if (need instanceof Need.Distinct n) {
      texts.addAll(List.of(n.first(), n.second()));
    } else if (need instanceof Need.DistinctElements n) {
      texts.addAll(n.containers());
      texts.addAll(n.others());
    } else if (need instanceof Need.Tree n) {
      texts.addAll(n.roots());
    } else if (need instanceof Need.Separate n) {
      texts.addAll(n.roots());
    } else if (need instanceof Need.IndexArray n) {
      texts.addAll(List.of(n.array(), n.from(), n.to()));
    } else if (need instanceof Need.Range n) {
      texts.add(n.predicate());
    }
    return texts.stream().map(Snippets::parse).toList();
  }

  /** Adds the tests of the needs, and refuses those that can be neither tested nor carried out. */
  void require(Collection<Need> needs, ReachableCode work) {
    ProvingCalls proofs = new ProvingCalls(region, needs);
    brackets.addAll(proofs.brackets());
    for (Need need : needs) {
      boolean rounds = need instanceof Need.Reduction reduction && reduction.changesRounding();
      if (need.kind() == Need.Kind.PURE || rounds) {
        Refusal.unless(
            region.settings.assumed().contains(need.kind()),
            "it takes --assume " + need.kind() + ": " + need.text());
      } else if (isTested(need)) {
        List<Expression> operands = expressions(need).stream().map(this::bind).toList();
        if (need instanceof Need.Range) {
          operands = List.of(new LongArithmetic(region.typing()).widen(operands.get(0)));
        }
        if (need instanceof Need.Range && region.isQuietPrimitive(operands.get(0))) {
          cheap.add(test(need, operands, List.of(operands.get(0).toString()), false));
        } else {
          List<String> texts = operands.stream().map(captures::read).toList();
          boolean isInvariant = NeedInvariance.holds(region, need, work);
          Optional<Statement> loop =
              !isInvariant && KeepingLoops.walksMemory(need)
                  ? KeepingLoops.around(region, need)
                  : Optional.empty();
          boolean isLight =
              need.kind() == Need.Kind.TREE
                  && !region.settings.eager()
                  && loop.isEmpty()
                  && CostModel.onlyFollowsLinks(region, work, NeedInvariance.fields(need))
                  && KeepingLoops.ofCallers(region, List.of(need)).isEmpty();
          String test = test(need, operands, texts, isLight);
          (isInvariant ? once : always).add(test);
          if (proofs.meet(need)) {
            provable.add(test);
          }
          if (loop.isPresent()) {
            keptBy.put(test, loop.get());
          } else if (KeepingLoops.walksMemory(need) && !(proofs.meet(need) && proofs.areAll())) {
            walking.put(test, new Walking(need, texts));
          }
        }
      }
    }
  }

  /** Adds a condition, which may throw, on which the generated code itself relies. */
  void require(String condition) {
    Expression parsed = Snippets.parse(condition);
    if (region.isQuietPrimitive(parsed)) {
      cheap.add(condition);
    } else {
      always.add(captures.read(parsed));
    }
  }

  /** Adds the test that the thread is not running a class initializer. */
  void requireOutsideInitializers() {
    checksStack = true;
  }

  private String test(Need need, List<Expression> operands, List<String> texts, boolean isLight) {
    String forks = region.forks;
    if (need instanceof Need.Distinct) {
      return forks + ".distinct(" + String.join(", ", texts) + ")";
    } else if (need instanceof Need.DistinctElements n) {
      int split = n.containers().size();
      return forks
          + ".stillDistinct("
          + array(texts.subList(0, split))
          + ", "
          + array(texts.subList(split, texts.size()))
          + ")";
    } else if (need instanceof Need.Tree n) {
      return new ShapeTests(region, isLight).tree(n, array(texts));
    } else if (need instanceof Need.Separate n) {
      return new ShapeTests(region, isLight).separate(n, texts.get(0), array(texts));
    } else if (need instanceof Need.IndexArray n) {
      List<String> types = operands.stream().map(e -> region.typeOf(e, region.first())).toList();
      Refusal.unless(
          types.equals(List.of("int[]", "int", "int")),
          "only an int[] with int bounds can be tested for: " + need.text());
      return forks
          + (n.property() == Need.IndexArray.Property.INJECTIVE
              ? ".isInjective("
              : ".neverDecreases(")
          + String.join(", ", texts)
          + ")";
    }
    return texts.get(0).matches(".*(\\|\\||\\?).*") ? "(" + texts.get(0) + ")" : texts.get(0);
  }

  private String array(List<String> elements) {
    return "new "
        + region.javaName("java.lang.Object")
        + "[] {"
        + String.join(", ", elements)
        + "}";
  }

  /** An expression of a need, spelled for the start of the region; or a refusal. */
  Expression bind(Expression e) {
    return new NameBinder(region, region.first()).bind(e);
  }

  /** Refuses an expression unless it can stand before the region just as it is written. */
  void validate(Expression e) {
    Refusal.unless(
        bind(e).toString().equals(e.toString()), "`" + e + "` means something else at the site");
  }

  /** Whether anything but the size is tested. */
  boolean testsNeeds() {
    return !(cheap.isEmpty() && once.isEmpty() && always.isEmpty());
  }

  /**
   * Writes the conditions, once, cheapest first.
   *
   * @param size an empty text if it is not known
   * @param doubtedUpTo the size up to which {@link CacheTraffic} may eat the gain
   */
  List<String> conditions(String size, OptionalLong doubtedUpTo) {
    keepInCallers(always.stream().anyMatch(walking::containsKey) ? always : once);
    List<String> all = new ArrayList<>(new LinkedHashSet<>(cheap));
    all.add(
        region.policy
            + (doubtedUpTo.isPresent()
                ? ".paysInTime(" + size + ", " + doubtedUpTo.getAsLong() + ")"
                : ".pays(" + size + ")"));
    if (checksStack) {
      all.add(region.policy + ".holdsOnce(() -> " + region.forks + ".outsideInitializers())");
    }
    once.stream().distinct().forEach(test -> all.add(condition("holdsOnce", test)));
    for (String test : new LinkedHashSet<>(always)) {
      String condition = condition("holds", test);
      Statement loop = keptBy.get(test);
      if (loop != null) {
        String flag = region.names.fresh("tested");
        region.declareBefore(loop, "boolean " + flag + " = false;");
        condition = "(" + flag + " = " + flag + " || " + condition + ")";
      }
      all.add(condition);
    }
    return all;
  }

  private String condition(String method, String test) {
    String tested = region.policy + "." + method + "(() -> " + test + ")";
    return provable.contains(test)
        ? "(" + region.policy + ".isProved() || " + tested + ")"
        : tested;
  }

  /**
   * Makes one test of those that walk memory, if loops of callers keep them. A site has one such.
   */
  private void keepInCallers(List<String> tests) {
    List<String> costly = walking.keySet().stream().filter(tests::contains).toList();
    List<Walking> parts =
        walking.entrySet().stream()
            .filter(e -> costly.contains(e.getKey()))
            .map(Map.Entry::getValue)
            .toList();
    if (costly.isEmpty() || region.within != null) {
      return;
    }
    List<Bracket> loops =
        KeepingLoops.ofCallers(region, parts.stream().map(Walking::need).toList());
    if (!loops.isEmpty()) {
      // The one test serves the calls that prove a part of it too.
      if (costly.stream().anyMatch(provable::contains)) {
        provable.clear();
        brackets.clear();
      }
      brackets.addAll(loops);
      tests.removeAll(costly);
      String line = "\n" + region.file.indentUnit();
      tests.add(
          region.policy
              + ".stillHolds("
              + line
              + "() -> "
              + String.join(line + "&& ", costly)
              + ","
              + line
              + array(parts.stream().flatMap(part -> part.operands.stream()).distinct().toList())
              + ")");
    }
  }

  /** The statements of callers that spare tests, once the conditions are written. */
  List<Bracket> brackets() {
    return brackets;
  }
}
