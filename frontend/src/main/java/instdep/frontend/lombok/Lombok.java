package instdep.frontend.lombok;

import com.github.javaparser.ParseResult;
import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.Modifier.Keyword;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.NodeList;
import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.body.FieldDeclaration;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.VariableDeclarationExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithAnnotations;
import com.github.javaparser.ast.nodeTypes.NodeWithModifiers;
import com.github.javaparser.ast.nodeTypes.NodeWithStatements;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.Statement;
import com.github.javaparser.ast.stmt.TryStmt;
import com.github.javaparser.ast.type.VarType;
import instdep.frontend.lombok.Marks.Mark;
import instdep.frontend.source.ParsedFile;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Rewrites a syntax tree as Lombok does before the compiler sees it. The annotations that it has
 * expanded are gone afterwards; one that stays marks its class as having code that is not seen.
 */
public final class Lombok {
  /** The type of the field {@code log}, by annotation. */
  private static final Map<String, String> LOGGERS =
      new TreeMap<>(
          Map.of(
              "extern.java.Log", "java.util.logging.Logger",
              "extern.slf4j.Slf4j", "org.slf4j.Logger",
              "extern.slf4j.XSlf4j", "org.slf4j.ext.XLogger",
              "extern.log4j.Log4j", "org.apache.log4j.Logger",
              "extern.log4j.Log4j2", "org.apache.logging.log4j.Logger",
              "extern.apachecommons.CommonsLog", "org.apache.commons.logging.Log",
              "extern.jbosslog.JBossLog", "org.jboss.logging.Logger",
              "extern.flogger.Flogger", "com.google.common.flogger.FluentLogger"));

  /** These add no access and no call. A null check only ends the run. */
  private static final List<String> WITHOUT_EFFECT =
      List.of("NonNull", "SneakyThrows", "Generated", "experimental.Tolerate");

  private final Marks marks;

  private Lombok(CompilationUnit unit) {
    marks = new Marks(unit);
  }

  /** The file with a new tree if it uses Lombok. Call it on a deep stack. */
  public static ParsedFile expand(ParsedFile file) {
    if (!file.source().text().contains("lombok.")) {
      return file;
    }
    ParsedFile copy = file.copy();
    Lombok lombok = new Lombok(copy.unit());
    copy.unit().findAll(Node.class).forEach(lombok::expand);
    lombok.marks.removeModelled();
    return copy;
  }

  private void expand(Node node) {
    if (node instanceof NodeWithAnnotations<?> annotated) {
      WITHOUT_EFFECT.forEach(name -> marks.find(annotated, name));
    }
    if (node instanceof TypeDeclaration<?> type) {
      expand(new ClassEditor(type, marks));
    } else if (node instanceof MethodDeclaration method
        && Stream.of("Synchronized", "Locked", "Locked.Read", "Locked.Write")
            .anyMatch(name -> marks.has(method, name))) {
      method.addModifier(Keyword.SYNCHRONIZED);
    } else if (node instanceof VariableDeclarationExpr declaration) {
      inferType(declaration);
      marks.find(declaration, "Cleanup").ifPresent(mark -> cleanUp(declaration, mark));
    }
  }

  private void expand(ClassEditor editor) {
    editor.find("experimental.Accessors");
    modifiers(editor);
    LOGGERS.forEach(
        (annotation, logger) ->
            editor
                .find(annotation)
                .ifPresent(mark -> editor.add(mark, "private static final %s log;", logger)));
    new ConstructorGenerator(editor).generate();
    new AccessorGenerator(editor).generate();
    new ObjectMethodGenerator(editor).generate();
    new BuilderGenerator(editor).generate();
  }

  private void modifiers(ClassEditor editor) {
    boolean isValue = editor.find("Value").isPresent();
    Optional<Mark> defaults = editor.find("experimental.FieldDefaults");
    boolean makeFinal = defaults.map(mark -> mark.is("makeFinal")).orElse(isValue);
    boolean makePrivate =
        defaults.map(mark -> mark.value("level", "").equals("PRIVATE")).orElse(isValue);
    editor.find("experimental.NonFinal");
    for (FieldDeclaration field : editor.type().getFields()) {
      if (!marks.has(field, "experimental.NonFinal") && makeFinal && !field.isStatic()) {
        field.addModifier(Keyword.FINAL);
      }
      if (!marks.has(field, "experimental.PackagePrivate")
          && makePrivate
          && !(field.isStatic() || field.isPublic() || field.isProtected())) {
        field.addModifier(Keyword.PRIVATE);
      }
    }
    if (editor.find("experimental.UtilityClass").isPresent()) {
      for (BodyDeclaration<?> member : editor.type().getMembers()) {
        if (member instanceof NodeWithModifiers<?> declaration
            && !member.isConstructorDeclaration()) {
          declaration.addModifier(Keyword.STATIC);
        }
      }
    }
  }

  private void inferType(VariableDeclarationExpr declaration) {
    for (VariableDeclarator variable : declaration.getVariables()) {
      if (marks.means(variable.getType().asString(), "val")) {
        variable.setType(new VarType());
        declaration.addModifier(Keyword.FINAL);
      }
    }
  }

  /** Moves the rest of the variable's block into a {@code try} that closes it. */
  @SuppressWarnings("ReferenceEquality") // Equal nodes may be different statements.
  private void cleanUp(VariableDeclarationExpr declaration, Mark mark) {
    Node statement = declaration.getParentNode().orElseThrow();
    Node holder = statement.getParentNode().orElse(null);
    StringBuilder closing = new StringBuilder();
    for (VariableDeclarator variable : declaration.getVariables()) {
      closing.insert(
          0,
          "if (%s != null) %<s.%s(); ".formatted(variable.getName(), mark.value("value", "close")));
    }
    ParseResult<BlockStmt> cleanup = ClassEditor.parser().parseBlock("{" + closing + "}");
    if (!(holder instanceof NodeWithStatements<?> block) || !cleanup.isSuccessful()) {
      marks.refuse(mark);
      return;
    }
    NodeList<Statement> statements = block.getStatements();
    Deque<Statement> rest = new ArrayDeque<>();
    while (statements.get(statements.size() - 1) != statement) {
      rest.addFirst(statements.removeLast());
    }
    TryStmt attempt =
        new TryStmt(
            new BlockStmt(new NodeList<>(rest)),
            new NodeList<>(),
            ClassEditor.placed(cleanup.getResult().orElseThrow(), mark));
    statements.add(attempt);
  }
}
