package instdep.parallelizer.fork;

import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.type.ClassOrInterfaceType;
import instdep.api.Field;
import instdep.frontend.symbols.JType;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Trees;
import java.util.List;
import java.util.Optional;

/**
 * Gives the class of a scratch object a method that makes a shallow copy and runs no constructor.
 */
final class CopyMethod {
  private static final String NAME = "copyForTask";

  private CopyMethod() {}

  /**
   * The name of the method for an object that has the field. It is added if it is not there yet.
   */
  static String of(ParallelRegion region, Expression object, Field field) {
    String refusal = "the class of " + object + " cannot be given a method that copies it";
    String dotted = field.owner().replace('$', '.');
    for (JavaFile file : region.facts.files()) {
      for (ClassOrInterfaceDeclaration type :
          file.parsed().unit().findAll(ClassOrInterfaceDeclaration.class)) {
        if (type.getFullyQualifiedName().equals(Optional.of(dotted))) {
          // A superclass might have a clone of its own.
          Refusal.unless(
              region.typed(object, region.first()).type() instanceof JType.ClassType declared
                  && declared.symbol().name().equals(field.owner())
                  && type.getExtendedTypes().isEmpty()
                  && type.getTypeParameters().isEmpty()
                  && type.getPermittedTypes().isEmpty()
                  && Trees.packageOf(type).equals(Trees.packageOf(region.first()))
                  && !region.facts.isMentioned(NAME),
              refusal);
          if (!region.rewriter.namesIn(file, type).contains(NAME)) {
            region.rewriter.declare(type, List.of(NAME));
            add(type, file, region);
          }
          return NAME;
        }
      }
    }
    throw new Refusal(refusal);
  }

  private static void add(ClassOrInterfaceDeclaration type, JavaFile file, ParallelRegion region) {
    Edits edits = region.rewriter.edits(file);
    List<ClassOrInterfaceType> interfaces = type.getImplementedTypes();
    if (interfaces.stream().noneMatch(each -> each.getNameAsString().equals("Cloneable"))) {
      edits.insert(
          file.end(interfaces.isEmpty() ? type.getName() : interfaces.get(interfaces.size() - 1)),
          (interfaces.isEmpty() ? " implements " : ", ") + spell("java.lang.Cloneable", region));
    }
    String method =
        """

        /** A copy for one task to work on. */
        final %1$s %2$s() {
        \ttry {
        \t\treturn (%1$s) super.clone();
        \t} catch (%3$s e) {
        \t\tthrow new %4$s(e);
        \t}
        }\
        """
            .formatted(
                type.getNameAsString(),
                NAME,
                spell("java.lang.CloneNotSupportedException", region),
                spell("java.lang.AssertionError", region));
    edits.insert(
        file.endWithComment(type.getMembers().getLast().orElseThrow()),
        "\n"
            + method
                .replace("\n", "\n" + file.indentOf(type) + "\t")
                .replace("\t", file.indentUnit()));
  }

  /** The simple name of a class of {@code java.lang}, unless the sources have one like it. */
  private static String spell(String qualified, ParallelRegion region) {
    String simple = qualified.substring(qualified.lastIndexOf('.') + 1);
    return region.facts.classNames().contains(simple) ? qualified : simple;
  }
}
