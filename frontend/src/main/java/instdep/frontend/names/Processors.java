package instdep.frontend.names;

import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.expr.AnnotationExpr;
import instdep.frontend.symbols.JType.ClassType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells from a class's annotations whether a compiler plug-in may add code that is not seen. */
public final class Processors {
  /** What may be added. */
  public enum Kind {
    /** A subclass, as by AutoValue. */
    SUBCLASS,
    /** Members, or a subclass: nothing is known of the annotation. */
    POSSIBLE,
    /** Members, for certain: it is one of Lombok's that is not modelled. */
    MEMBERS
  }

  /** An annotation, as it is written, and what it may add. */
  public record Generator(String annotation, Kind kind) {}

  private static final Pattern WRITES_SUBCLASSES =
      Pattern.compile(
          "(com\\.google\\.auto\\.value|org\\.immutables|org\\.inferred\\.freebuilder"
              + "|org\\.mapstruct|dagger|androidx\\.room)\\..*");

  /** Checkers, test tools, and frameworks that work by reflection. */
  private static final Pattern WRITES_NOTHING =
      Pattern.compile(
          "(java|javax|jakarta|jdk|androidx?\\.annotation|picocli|edu\\.umd|net\\.jcip|com\\.fasterxml"
              + "|com\\.google\\.(common|errorprone|j2objc|gson|inject)|org\\.(jspecify|jetbrains"
              + "|checkerframework|junit|testng|openjdk|springframework|apiguardian))\\..*");

  private Processors() {}

  /** The annotation on the class or its members that may add most. */
  static Optional<Generator> of(ClassSyntax syntax, Scope scope) {
    List<Generator> found = new ArrayList<>();
    if (syntax.node() instanceof TypeDeclaration<?> type) {
      type.getAnnotations().forEach(each -> classify(each, scope).ifPresent(found::add));
    }
    for (BodyDeclaration<?> member : syntax.members()) {
      for (AnnotationExpr each :
          member.isTypeDeclaration() ? List.<AnnotationExpr>of() : member.getAnnotations()) {
        classify(each, scope)
            .filter(generator -> member.isFieldDeclaration() || generator.kind() == Kind.MEMBERS)
            .ifPresent(found::add);
      }
    }
    return found.stream().max(Comparator.comparing(Generator::kind));
  }

  private static Optional<Generator> classify(AnnotationExpr annotation, Scope scope) {
    String written = annotation.getNameAsString();
    String head = written.split("\\.", -1)[0];
    List<String> names;
    if (scope.type(head) instanceof ClassType type) {
      if (type.symbol().isSource()) {
        return Optional.empty();
      }
      names = List.of(type.symbol().name());
    } else {
      names = Character.isLowerCase(head.charAt(0)) ? List.of(written) : scope.file().origins(head);
    }
    Kind kind = Kind.POSSIBLE;
    if (names.stream().anyMatch(name -> name.startsWith("lombok."))) {
      kind = Kind.MEMBERS;
    } else if (names.stream().anyMatch(WRITES_SUBCLASSES.asMatchPredicate())) {
      kind = Kind.SUBCLASS;
    } else if (scope.file().table().source(written) != null
        || (!names.isEmpty() && names.stream().allMatch(WRITES_NOTHING.asMatchPredicate()))) {
      return Optional.empty();
    }
    return Optional.of(new Generator("@" + written, kind));
  }
}
