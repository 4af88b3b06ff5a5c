package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Trees;
import java.util.List;

/**
 * Where the support class of some regions goes. They share one within a folder of a package, which
 * is surely compiled together. Outside packages, calls must also connect their files.
 *
 * @param type the top-level class of the first region
 * @param file the file of that class
 */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
record SupportHost(Kind kind, TypeDeclaration<?> type, JavaFile file) {
  /** How the class is declared. */
  enum Kind {
    /** As a private member of the class that holds all the regions. */
    NESTED,
    /**
     * After that class, if it is an interface or has no members, or others of its file fork too.
     */
    APPENDED,
    /** In a file of its own. */
    COMPANION
  }

  /** The folder and the package of a node. */
  static String place(Node node, JavaFile file) {
    return folder(file.parsed().source().path()) + " " + Trees.packageOf(node);
  }

  /** What is equal for the regions that share a support class. */
  static String key(Node region, JavaFile file, MethodFacts facts) {
    return place(region, file)
        + (Trees.packageOf(region).isEmpty()
            ? " " + facts.callers().component(file.parsed().source().path())
            : "");
  }

  /** The host for regions with the same key; the file is that of the first. */
  static SupportHost of(List<? extends Node> regions, JavaFile file) {
    TypeDeclaration<?> type = Trees.topLevel(regions.get(0));
    boolean takesMembers =
        type.getMembers().isNonEmpty()
            && !type.isAnnotationDeclaration()
            && !(type instanceof ClassOrInterfaceDeclaration c && c.isInterface());
    boolean isAlone = regions.stream().allMatch(region -> Trees.topLevel(region) == type);
    boolean isOneFile =
        regions.stream().allMatch(region -> region.findRootNode() == type.findRootNode());
    return new SupportHost(
        !isOneFile ? Kind.COMPANION : isAlone && takesMembers ? Kind.NESTED : Kind.APPENDED,
        type,
        file);
  }

  static String folder(String path) {
    return path.substring(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  }

  /** The name that is tried first. Files may be compiled with others that were changed apart. */
  String wantedName() {
    return kind == Kind.APPENDED ? type.getNameAsString() + "Forks" : "Forks";
  }

  /** What no two support classes may share: a name in a package, and that of a file. */
  List<String> claims(String name) {
    return kind == Kind.NESTED
        ? List.of()
        : List.of(
            "class " + Trees.packageOf(type) + "." + name,
            "path " + folder(file.parsed().source().path()) + name,
            "name " + folder(file.parsed().name()) + name);
  }
}
