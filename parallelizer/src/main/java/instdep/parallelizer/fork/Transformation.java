package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.stmt.Statement;
import instdep.api.Analysis;
import instdep.api.Method;
import instdep.api.Site;
import instdep.api.Verdict;
import instdep.frontend.attribution.Typing;
import instdep.parallelizer.fork.ForkPlanner.Choice;
import instdep.parallelizer.syntax.FreshNames;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rewrites the files of an analysis, and says what became of each site that could fork. */
public final class Transformation {
  /** A new file that holds the support class of a package, and goes beside another. */
  public record Companion(JavaFile beside, String fileName, String text) {
    /** Its path, given that of the other file. */
    public String pathBeside(String other) {
      return SupportHost.folder(other) + fileName;
    }
  }

  private final Map<JavaFile, String> texts = new HashMap<>();
  private final List<Companion> companions = new ArrayList<>();
  private final Map<Site, String> reasons;
  private final Map<Site, String> remarks = new HashMap<>();
  private final Set<String> claimed = new HashSet<>();
  private final List<String> takenNames;
  private final List<Choice> chosen;
  private final MethodFacts facts;
  private final Rewriter rewriter;

  /**
   * Rewrites the files, which must be those that were analysed.
   *
   * @param excluded the sites to leave alone, each with its reason
   */
  public Transformation(
      Analysis analysis, List<JavaFile> files, Settings settings, Map<Site, String> excluded) {
    facts = new MethodFacts(analysis, files);
    rewriter = new Rewriter(facts, settings);
    reasons = new HashMap<>(excluded);
    takenNames =
        files.stream()
            .filter(file -> file.text().contains("Forks"))
            .flatMap(file -> file.identifiers().stream())
            .filter(name -> name.contains("Forks"))
            .toList();
    Set<JavaFile> done = files.stream().filter(Transformation::isDone).collect(Collectors.toSet());
    List<Site> open = new ArrayList<>();
    for (Site site : analysis.sites().stream().filter(Transformation::isCandidate).toList()) {
      if (done.contains(facts.file(site.position()))) {
        reasons.put(site, "the file is already parallelized");
      } else if (!excluded.containsKey(site)) {
        open.add(site);
      }
    }
    ForkPlanner planner = new ForkPlanner(facts, settings, open);
    reasons.putAll(planner.reasons);
    chosen =
        planner.chosen.stream()
            .sorted(Comparator.comparingInt(choice -> open.indexOf(choice.sites().get(0))))
            .toList();
    Map<String, List<Choice>> hosts = new LinkedHashMap<>();
    for (Choice choice : chosen) {
      Stream.concat(
              choice.remark().stream(),
              brackets(choice).stream().flatMap(bracket -> bracket.remark().stream()))
          .reduce((a, b) -> a + "; " + b)
          .ifPresent(text -> choice.sites().forEach(site -> remarks.put(site, text)));
      hosts
          .computeIfAbsent(
              SupportHost.key(start(choice), file(choice), facts), key -> new ArrayList<>())
          .add(choice);
    }
    hosts.values().forEach(this::write);
    rewriter.files().forEach(file -> texts.put(file, edited(file)));
  }

  /** Whether the verdict lets a site fork. */
  public static boolean isCandidate(Site site) {
    return site.verdict() == Verdict.PARALLEL || site.verdict() == Verdict.CONDITIONAL;
  }

  private static boolean isDone(JavaFile file) {
    return file.text().contains(SupportClass.MARK)
        || (file.text().contains(".pays")
            && file.parsed()
                .unit()
                .findFirst(
                    MethodCallExpr.class,
                    call ->
                        call.toString().matches("(?s)\\w*Forks\\d*\\.\\w+\\.pays(InTime)?\\(.*"))
                .isPresent());
  }

  private JavaFile file(Choice choice) {
    return facts.file(choice.method().range());
  }

  private static Statement start(Choice choice) {
    return choice.statements().get(0);
  }

  private String edited(JavaFile file) {
    return rewriter.edits(file).apply(0, file.text().length());
  }

  private void write(List<Choice> choices) {
    List<Statement> starts = new ArrayList<>(choices.stream().map(Transformation::start).toList());
    choices.forEach(choice -> brackets(choice).forEach(bracket -> starts.add(bracket.statement())));
    List<Bracket> wrapped = new ArrayList<>();
    IdentityHashMap<Statement, List<String>> kept = new IdentityHashMap<>();
    IdentityHashMap<Statement, OrderedOutput.Wait> waits = new IdentityHashMap<>();
    choices.stream()
        .flatMap(choice -> choice.waits().stream())
        .filter(wait -> waits.putIfAbsent(wait.statement(), wait) == null)
        .forEach(wait -> starts.add(wait.statement()));
    SupportHost host = SupportHost.of(starts, file(choices.get(0)));
    String name = supportName(host, starts);
    SupportClass support = new SupportClass(name);
    for (Choice choice : choices) {
      String method = choice.method().name();
      String constant =
          support.constantFor(
              host.kind() == SupportHost.Kind.COMPANION
                  ? method
                  : method.substring(method.lastIndexOf('.') + 1));
      ParallelRegion region =
          new ParallelRegion(choice.sites().get(0), choice.statements(), rewriter, name, constant);
      support.declare(constant, choice.writer().apply(region));
      for (Bracket bracket : brackets(choice)) {
        if (kept.putIfAbsent(bracket.statement(), new ArrayList<>()) == null) {
          wrapped.add(bracket);
        }
        Objects.requireNonNull(kept.get(bracket.statement())).add(region.policy);
      }
    }
    starts.stream()
        .map(waits::get)
        .filter(Objects::nonNull)
        .forEach(wait -> wait.insert(rewriter.edits(wait.file()), name));
    // Where two end at one place, the inner one must close first.
    wrapped.sort(Comparator.comparingInt(bracket -> -bracket.file().start(bracket.statement())));
    for (Bracket bracket : wrapped) {
      bracket.wrap(
          Objects.requireNonNull(kept.get(bracket.statement())).stream().distinct().toList(),
          rewriter.edits(bracket.file()));
    }
    rewriter.drainTouched().forEach(file -> support.noteUses(edited(file)));
    add(support, name, host, Trees.typing(starts.get(0)));
  }

  /** The statements that spare a choice its tests, but for those that meet the code of a region. */
  private List<Bracket> brackets(Choice choice) {
    return choice.brackets().stream()
        .filter(
            bracket ->
                chosen.stream()
                    .flatMap(other -> other.statements().stream())
                    .noneMatch(s -> Trees.within(bracket.statement(), s)))
        .toList();
  }

  private String supportName(SupportHost host, List<Statement> starts) {
    FreshNames names = new FreshNames(takenNames);
    while (true) {
      String name = names.fresh(host.wantedName());
      if (starts.stream().allMatch(start -> Trees.typing(start).isFree(name))
          && Collections.disjoint(claimed, host.claims(name))) {
        claimed.addAll(host.claims(name));
        return name;
      }
    }
  }

  private void add(SupportClass support, String name, SupportHost host, Typing typing) {
    JavaFile file = host.file();
    boolean eager = rewriter.settings.eager();
    Predicate<String> isHidden =
        qualified ->
            typing.spell(qualified).filter(spelled -> !spelled.equals(qualified)).isEmpty();
    if (host.kind() == SupportHost.Kind.COMPANION) {
      String packageName = Trees.packageOf(host.type());
      String header = packageName.isEmpty() ? "" : "package " + packageName + ";\n\n";
      String text = support.text(file, header, isHidden, eager);
      companions.add(new Companion(file, name + ".java", file.adopt(text)));
      return;
    }
    String text = support.text(file, null, isHidden, eager);
    boolean isNested = host.kind() == SupportHost.Kind.NESTED;
    Node last = isNested ? host.type().getMembers().getLast().orElseThrow() : host.type();
    text = isNested ? text.replaceFirst("final class", "private static final class") : text;
    rewriter
        .edits(file)
        .insert(
            file.endWithComment(last),
            "\n" + ("\n" + text).replaceAll("\n(?=.)", "\n" + file.indentOf(last)));
    rewriter.drainTouched();
  }

  /** The text of a file after the transformation. */
  public String text(JavaFile file) {
    return texts.getOrDefault(file, file.text());
  }

  public List<Companion> companions() {
    return companions;
  }

  /**
   * The forked sites whose code may stand at an offset of a file's new text: those of the region
   * there, or failing that of the method, of the file, or of all.
   */
  public List<Site> sitesAt(String path, int offset) {
    List<Choice> inFile =
        chosen.stream().filter(c -> file(c).parsed().source().path().equals(path)).toList();
    int origin = inFile.isEmpty() ? 0 : rewriter.edits(file(inFile.get(0))).origin(offset);
    Predicate<Choice> inRegion =
        c ->
            file(c).start(start(c)) <= origin
                && origin <= file(c).end(c.statements().get(c.statements().size() - 1));
    Predicate<Method> holds =
        m ->
            m.range().file().path().equals(path)
                && m.range().start() <= origin
                && origin <= m.range().end();
    return Stream.of(
            inFile.stream().filter(inRegion).toList(),
            inFile.stream().filter(c -> holds.test(c.method())).toList(),
            inFile.stream().filter(c -> c.work().methods().stream().anyMatch(holds)).toList(),
            inFile,
            chosen)
        .filter(choices -> !choices.isEmpty())
        .limit(1)
        .flatMap(List::stream)
        .<Site>flatMap(choice -> choice.sites().stream())
        .toList();
  }

  /** What the user should know about a site that forks. */
  public Optional<String> remark(Site site) {
    return Optional.ofNullable(remarks.get(site));
  }

  /** Why a candidate was left alone; absent if it forks. */
  public Optional<String> reason(Site site) {
    return Optional.ofNullable(reasons.get(site));
  }
}
