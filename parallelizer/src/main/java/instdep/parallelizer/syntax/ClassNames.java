package instdep.parallelizer.syntax;

import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The simple names of the top-level and member classes of the sources. */
public final class ClassNames {
  private final Set<String> names = new HashSet<>();

  public ClassNames(List<JavaFile> files) {
    files.forEach(file -> file.parsed().unit().getTypes().forEach(this::add));
  }

  private void add(TypeDeclaration<?> type) {
    names.add(type.getNameAsString());
    for (BodyDeclaration<?> member : type.getMembers()) {
      if (member instanceof TypeDeclaration<?> nested) {
        add(nested);
      }
    }
  }

  public boolean contains(String simpleName) {
    return names.contains(simpleName);
  }
}
