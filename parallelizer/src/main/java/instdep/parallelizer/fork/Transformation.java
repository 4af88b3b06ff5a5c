package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.expr.MethodCallExpr;
import instdep.api.Analysis;
import instdep.api.Site;
import instdep.api.Verdict;
import instdep.parallelizer.syntax.Declarations;
import instdep.parallelizer.syntax.FreshNames;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Rewrites the files of an analysis, and says what became of each site that could fork. */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
public final class Transformation {
  /** A new file that holds the support class of a package, and goes beside another. */
  public record Companion(JavaFile beside, String fileName, String text) {}

  private final Map<JavaFile, String> texts = new HashMap<>();
  private final List<Companion> companions = new ArrayList<>();
  private final Map<Site, String> reasons = new HashMap<>();
  private final Map<Site, String> remarks = new HashMap<>();
  private final MethodFacts facts;
  private final Rewriter rewriter;

  /** Rewrites the files, which must be those that were analysed. */
  public Transformation(Analysis analysis, List<JavaFile> files, Settings settings) {
    facts = new MethodFacts(analysis.codebase(), files);
    String forks =
        new FreshNames(
                files.stream()
                    .filter(file -> file.text().contains("Forks"))
                    .flatMap(file -> file.identifiers().stream())
                    .toList())
            .fresh("Forks");
    rewriter = new Rewriter(facts, settings, forks);
    Set<JavaFile> done = files.stream().filter(Transformation::isDone).collect(Collectors.toSet());
    List<Site> open = new ArrayList<>();
    for (Site site : analysis.sites().stream().filter(Transformation::isCandidate).toList()) {
      if (done.contains(facts.file(site.position()))) {
        reasons.put(site, "the file is already parallelized");
      } else {
        open.add(site);
      }
    }
    ForkPlanner planner = new ForkPlanner(facts, settings, open);
    reasons.putAll(planner.reasons);
    for (ForkPlanner.Choice choice : planner.chosen) {
      choice.remark().ifPresent(text -> choice.sites().forEach(site -> remarks.put(site, text)));
    }
    Map<String, List<ForkPlanner.Choice>> hosts = new LinkedHashMap<>();
    planner.chosen.stream()
        .sorted(Comparator.comparingInt(choice -> open.indexOf(choice.sites().get(0))))
        .forEach(
            choice -> hosts.computeIfAbsent(host(choice), key -> new ArrayList<>()).add(choice));
    hosts.values().forEach(this::write);
    hosts
        .values()
        .forEach(
            choices ->
                choices.forEach(choice -> texts.computeIfAbsent(file(choice), this::edited)));
  }

  /** Whether the verdict lets a site fork. */
  public static boolean isCandidate(Site site) {
    return site.verdict() == Verdict.PARALLEL || site.verdict() == Verdict.CONDITIONAL;
  }

  private static boolean isDone(JavaFile file) {
    return file.text().contains(SupportClass.MARK)
        || (file.text().contains(".pays(")
            && file.parsed()
                .unit()
                .findFirst(
                    MethodCallExpr.class,
                    call -> call.toString().matches("(?s)Forks\\d*\\.\\w+\\.pays\\(.*"))
                .isPresent());
  }

  private JavaFile file(ForkPlanner.Choice choice) {
    return facts.file(choice.method().range());
  }

  private String edited(JavaFile file) {
    return rewriter.edits(file).apply(0, file.text().length());
  }

  /** Regions share a support class within a package, and outside packages within a class. */
  private String host(ForkPlanner.Choice choice) {
    Node region = choice.statements().get(0);
    String path = file(choice).parsed().source().path();
    String packageName = Declarations.packageOf(region);
    return packageName.isEmpty() ? path + " " + Trees.topLevel(region).getName() : packageName;
  }

  private void write(List<ForkPlanner.Choice> choices) {
    SupportClass support = new SupportClass(rewriter.forks);
    TypeDeclaration<?> type = Trees.topLevel(choices.get(0).statements().get(0));
    boolean nested =
        choices.stream().allMatch(choice -> Trees.topLevel(choice.statements().get(0)) == type);
    for (ForkPlanner.Choice choice : choices) {
      String method = choice.method().name();
      String constant =
          support.constantFor(nested ? method.substring(method.lastIndexOf('.') + 1) : method);
      support.declare(
          constant,
          choice
              .writer()
              .apply(new ParallelRegion(choice.method(), choice.statements(), rewriter, constant))
              .neverUpTo());
    }
    choices.stream().map(this::file).distinct().forEach(file -> support.noteUses(edited(file)));
    JavaFile file = file(choices.get(0));
    Set<String> hidden = new HashSet<>(facts.declarations().names());
    boolean eager = rewriter.settings.eager();
    if (!nested) {
      String text =
          support.text(file, "package " + Declarations.packageOf(type) + ";\n\n", hidden, eager);
      companions.add(new Companion(file, rewriter.forks + ".java", file.adopt(text)));
      return;
    }
    file.parsed().unit().getImports().stream()
        .filter(i -> !i.getNameAsString().startsWith("java.util."))
        .forEach(i -> hidden.add(i.getName().getIdentifier()));
    Node last = type.getMembers().getLast().orElseThrow();
    boolean isInterface =
        type.isAnnotationDeclaration()
            || (type instanceof ClassOrInterfaceDeclaration c && c.isInterface());
    String text = support.text(file, null, hidden, eager);
    text = isInterface ? text : text.replaceFirst("final class", "private static final class");
    rewriter
        .edits(file)
        .insert(
            file.endWithComment(last),
            "\n" + ("\n" + text).replaceAll("\n(?=.)", "\n" + file.indentOf(last)));
  }

  /** The text of a file after the transformation. */
  public String text(JavaFile file) {
    return texts.getOrDefault(file, file.text());
  }

  public List<Companion> companions() {
    return companions;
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
