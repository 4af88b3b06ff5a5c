package instdep.frontend.source;

import com.github.javaparser.Range;
import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.stmt.LocalClassDeclarationStmt;
import instdep.model.SourceFile;
import instdep.model.Span;
import org.jspecify.annotations.Nullable;

/**
 * A file with its syntax tree. Nodes have ranges, but neither tokens nor comments, and Unicode
 * escapes in names and literals are already translated.
 *
 * @param name the path inside the directory or archive that was given, else the file's own name
 */
public record ParsedFile(SourceFile source, CompilationUnit unit, Encoding encoding, String name) {
  /** The same file with a tree of its own, which the caller may change. Needs a deep stack. */
  public ParsedFile copy() {
    try {
      return new ParsedFile(source, SyntaxTrees.parse(source), encoding, name);
    } catch (Rejection e) {
      throw new IllegalStateException(source.path() + " parsed only once", e);
    }
  }

  /** The text of a node; for one that the parser made up, that of its nearest ancestor. */
  public Span span(Node node) {
    return span(source, node);
  }

  /** The same, for a caller that must not keep the whole tree. */
  public static Span span(SourceFile source, Node node) {
    for (Node at = node; at != null; at = at.getParentNode().orElse(null)) {
      Range range = at.getRange().orElse(null);
      if (range != null) {
        return new Span(
            source,
            source.offset(range.begin.line, range.begin.column),
            source.offset(range.end.line, range.end.column) + 1);
      }
    }
    return new Span(source, 0, source.text().length());
  }

  /**
   * The class, interface or enum that a statement declares. JavaParser has no node for a local
   * enum, which therefore stands as the only member of a made-up local class.
   */
  public static TypeDeclaration<?> declaredBy(LocalClassDeclarationStmt statement) {
    TypeDeclaration<?> type = statement.getClassDeclaration();
    return EnumWrappers.isWrapper(type) ? type.getMember(0).asEnumDeclaration() : type;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ParsedFile file && source == file.source;
  }

  @Override
  public int hashCode() {
    return source.path().hashCode();
  }

  @Override
  public String toString() {
    return source.path();
  }
}
