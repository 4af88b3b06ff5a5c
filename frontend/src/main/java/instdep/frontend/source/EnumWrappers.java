package instdep.frontend.source;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.NodeList;
import com.github.javaparser.ast.body.EnumDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.stmt.LocalClassDeclarationStmt;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Lets JavaParser read local enums, which its grammar lacks. Only a parse can tell which enums are
 * local, so each is put inside a class of its own, and the others are taken out again afterwards.
 */
final class EnumWrappers {
  private static final String NAME = "$LocalEnum";

  private final MappedText output;
  private final Deque<Integer> openDepths = new ArrayDeque<>();

  EnumWrappers(MappedText output) {
    this.output = output;
  }

  /** Opens a wrapper, which takes the enum's modifiers. */
  void beforeEnum(int depth, int origin) {
    output.append("class " + NAME + "{", origin);
    openDepths.push(depth);
  }

  /** Closes a wrapper if the brace just written ends its enum. */
  void afterBrace(int depth, int origin) {
    if (!openDepths.isEmpty() && openDepths.peek() == depth) {
      openDepths.pop();
      output.append('}', origin);
    }
  }

  static boolean isWrapper(Node node) {
    return node instanceof TypeDeclaration<?> type
        && type.getNameAsString().equals(NAME)
        && type.getMembers().size() == 1
        && type.getMember(0).isEnumDeclaration();
  }

  /** Gives the enum its modifiers and its range back, and its own place unless it is local. */
  static void unwrap(TypeDeclaration<?> wrapper) {
    EnumDeclaration declaration = wrapper.getMember(0).asEnumDeclaration();
    declaration.setRange(wrapper.getRange().orElseThrow());
    declaration.setModifiers(takeAll(wrapper.getModifiers()));
    declaration.setAnnotations(takeAll(wrapper.getAnnotations()));
    if (!(wrapper.getParentNode().orElseThrow() instanceof LocalClassDeclarationStmt)) {
      wrapper.replace(declaration);
    }
  }

  private static <N extends Node> NodeList<N> takeAll(NodeList<N> nodes) {
    List<N> taken = new ArrayList<>(nodes);
    nodes.clear();
    return new NodeList<>(taken);
  }
}
