package instdep.frontend;

import com.sun.source.tree.CaseTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import instdep.frontend.attribution.Attribution;
import instdep.frontend.effects.Effects;
import instdep.frontend.source.ParsedFile;
import instdep.frontend.source.Sources;
import instdep.frontend.symbols.ClassTable;
import instdep.frontend.tree.Tree;
import instdep.model.SourceFile;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Workers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.RecordComponent;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/**
 * Holds the front end's resolution of every variable, constant and call against javac's. As a
 * program, it does so for the inputs in its arguments.
 */
public final class JavacOracle {
  /** How many uses agree, those that differ, and the calls that javac resolves and we do not. */
  record Comparison(int agreed, List<String> wrong, List<String> unresolved) {}

  /** What a place means: a variable, a constant, or methods; and the type of a call's result. */
  private record Meaning(Set<String> names, Type result) {}

  private final Map<Span, Meaning> ours = new HashMap<>();
  private final Set<Span> opaque = new HashSet<>();
  private final ClassTable table = new ClassTable(ClassLoader.getSystemClassLoader());
  private final List<String> wrong = new ArrayList<>();
  private final List<String> unresolved = new ArrayList<>();
  private int agreed;

  private JavacOracle() {}

  public static void main(String[] args) throws IOException {
    List<String> options =
        Stream.of(System.getProperty("javac", "").split(" "))
            .filter(option -> !option.isEmpty())
            .toList();
    Comparison result =
        compare(Sources.read(Stream.of(args).map(Path::of).toList(), null), options);
    System.out.println(
        result.agreed()
            + " agree, "
            + result.wrong().size()
            + " differ, "
            + result.unresolved().size()
            + " unresolved");
    result.wrong().forEach(line -> System.out.println("differs: " + line));
    result.unresolved().forEach(line -> System.out.println("unresolved: " + line));
  }

  static Comparison compare(Sources sources, List<String> options) {
    JavacOracle oracle = new JavacOracle();
    List<SourceFile> files = sources.files().stream().map(ParsedFile::source).toList();
    Attribution attribution =
        Attribution.of(new ArrayDeque<>(sources.files()), oracle.table, Effects.load(List.of()));
    return Workers.call(
        () -> {
          attribution.units().forEach(unit -> oracle.collect(unit.routines()));
          oracle.ask(files, options);
          return new Comparison(oracle.agreed, oracle.wrong, oracle.unresolved);
        });
  }

  private void collect(Object node) {
    if (node instanceof Tree.Use use && use.local().declaration() != null) {
      note(
          use.span(),
          "local at " + use.local().declaration().line() + " " + use.local().name(),
          null);
    } else if (node instanceof Tree.Member member) {
      note(member.span(), member.field().owner().name() + "." + member.field().name(), null);
    } else if (node instanceof Tree.Invoke call
        && call.callee().origin() == Stmt.Call.Origin.WRITTEN) {
      note(call.span(), call.callee().method().id().key(), call.type().erasure());
    } else if (node instanceof Tree.Construct call
        && call.callee().origin() == Stmt.Call.Origin.WRITTEN) {
      note(call.span(), call.callee().method().id().key(), null);
    } else if (node instanceof Tree.Constant constant) {
      note(constant.span(), "= " + constant.value(), null);
    } else if (node instanceof Tree.Opaque unknown) {
      opaque.add(unknown.span());
    }
    if (node instanceof Tree.NewArray array && array.lengths().get(0).span().equals(array.span())) {
      collect(array.elements());
    } else if (node instanceof List<?> list) {
      list.forEach(this::collect);
    } else if (node instanceof Record && node.getClass().getPackage() == Tree.class.getPackage()) {
      for (RecordComponent part : node.getClass().getRecordComponents()) {
        try {
          collect(part.getAccessor().invoke(node));
        } catch (ReflectiveOperationException e) {
          throw new AssertionError(e);
        }
      }
    }
  }

  private void note(Span span, String name, Type result) {
    ours.computeIfAbsent(span, key -> new Meaning(new TreeSet<>(), result))
        .names()
        .add(unnumbered(name));
  }

  /** Local classes need not be numbered as javac numbers them. */
  private static String unnumbered(String name) {
    return name.indexOf('$') < 0 ? name : name.replaceAll("\\$\\d+", "\\$");
  }

  private void ask(List<SourceFile> files, List<String> options) {
    Map<URI, SourceFile> byUri = new HashMap<>();
    List<JavaFileObject> inputs = new ArrayList<>();
    for (SourceFile file : files) {
      URI uri = Path.of(file.path()).toUri();
      byUri.put(uri, file);
      inputs.add(
          new SimpleJavaFileObject(uri, JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean lenient) {
              return file.text();
            }
          });
    }
    List<String> all = new ArrayList<>(List.of("-proc:none", "-nowarn"));
    all.addAll(options);
    Iterable<? extends JavaFileObject> units =
        options.contains("--patch-module")
            ? ToolProvider.getSystemJavaCompiler()
                .getStandardFileManager(null, null, null)
                .getJavaFileObjectsFromStrings(files.stream().map(SourceFile::path).toList())
            : inputs;
    JavacTask task =
        (JavacTask)
            ToolProvider.getSystemJavaCompiler()
                .getTask(
                    null,
                    null,
                    problem -> {
                      if (problem.getKind() == javax.tools.Diagnostic.Kind.ERROR) {
                        wrong.add(problem.toString());
                      }
                    },
                    all,
                    null,
                    units);
    try {
      Iterable<? extends CompilationUnitTree> trees = task.parse();
      task.analyze();
      trees.forEach(
          unit ->
              new Checker(task, unit, byUri.get(unit.getSourceFile().toUri())).scan(unit, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private final class Checker extends TreePathScanner<Void, Void> {
    private final JavacTask task;
    private final Trees trees;
    private final CompilationUnitTree unit;
    private final SourceFile file;
    private final Map<Element, Long> declaredAt = new HashMap<>();

    Checker(JavacTask task, CompilationUnitTree unit, SourceFile file) {
      this.task = task;
      this.trees = Trees.instance(task);
      this.unit = unit;
      this.file = file;
    }

    private Span span(com.sun.source.tree.Tree node) {
      return new Span(
          file,
          (int) trees.getSourcePositions().getStartPosition(unit, node),
          (int) trees.getSourcePositions().getEndPosition(unit, node));
    }

    @Override
    public Void visitVariable(VariableTree node, Void unused) {
      Span span = span(node);
      int end = node.getInitializer() == null ? span.end() : span(node.getInitializer()).start();
      int name = file.text().lastIndexOf(node.getName().toString(), end - node.getName().length());
      declaredAt.put(
          trees.getElement(getCurrentPath()),
          (long) file.line(Math.max(name, Math.max(span.start(), 0))));
      return super.visitVariable(node, unused);
    }

    @Override
    public Void visitIdentifier(IdentifierTree node, Void unused) {
      variable(node);
      return null;
    }

    @Override
    public Void visitMemberSelect(MemberSelectTree node, Void unused) {
      variable(node);
      return super.visitMemberSelect(node, unused);
    }

    @Override
    public Void visitMethodInvocation(MethodInvocationTree node, Void unused) {
      call(node);
      return super.visitMethodInvocation(node, unused);
    }

    @Override
    public Void visitNewClass(NewClassTree node, Void unused) {
      if (node.getClassBody() == null) {
        call(node);
      }
      return super.visitNewClass(node, unused);
    }

    private boolean isCaseLabel(com.sun.source.tree.Tree node) {
      com.sun.source.tree.Tree parent = getCurrentPath().getParentPath().getLeaf();
      return parent instanceof CaseTree entry
          ? entry.getExpressions().contains(node)
          : parent.getKind().name().equals("CONSTANT_CASE_LABEL");
    }

    private void variable(com.sun.source.tree.Tree node) {
      if (trees.getElement(getCurrentPath()) instanceof VariableElement variable) {
        Object value = variable.getConstantValue();
        if (variable.getKind() == javax.lang.model.element.ElementKind.ENUM_CONSTANT
            && isCaseLabel(node)
            && node instanceof IdentifierTree) {
          check(
              span(node),
              "= "
                  + variable.getEnclosingElement().getEnclosedElements().stream()
                      .filter(e -> e.getKind() == variable.getKind())
                      .toList()
                      .indexOf(variable));
        } else if (value != null) {
          // A constant may have been converted, or folded into a larger one.
          Meaning found = ours.get(span(node));
          Object plain =
              value instanceof Character c
                  ? (Object) (int) c
                  : value instanceof Float f ? (Object) (double) f : value;
          boolean converted =
              found != null
                  && plain instanceof Number
                  && found.names().iterator().next().matches("= .*[.NI].*");
          check(span(node), converted ? found.names().iterator().next() : "= " + plain);
        } else if (variable.getEnclosingElement() instanceof TypeElement owner
            && variable.getKind().isField()) {
          check(
              span(node), task.getElements().getBinaryName(owner) + "." + variable.getSimpleName());
        } else {
          check(
              span(node), "local at " + declaredAt.get(variable) + " " + variable.getSimpleName());
        }
      }
    }

    private void call(com.sun.source.tree.Tree node) {
      if (!(trees.getElement(getCurrentPath()) instanceof ExecutableElement method)
          || (method.getSimpleName().contentEquals("clone")
              && method.getEnclosingElement().getSimpleName().contentEquals("Array"))) {
        return;
      }
      Span span = span(node);
      String signature =
          "."
              + method.getSimpleName()
              + method.getParameters().stream()
                  .map(p -> erasure(p.asType()).toString())
                  .collect(Collectors.joining(",", "(", ")"));
      String owner =
          task.getElements().getBinaryName((TypeElement) method.getEnclosingElement()).toString();
      Meaning found = ours.get(span);
      // An abstract method that several supertypes declare may be credited to any of them.
      boolean shared =
          found != null
              && (method.getModifiers().contains(javax.lang.model.element.Modifier.ABSTRACT)
                  || owner.equals("java.lang.Object")
                  || method.getEnclosingElement().getKind().isInterface());
      check(
          span,
          shared
              ? found.names().stream()
                  .filter(name -> name.endsWith(unnumbered(signature)))
                  .findFirst()
                  .orElse(owner + signature)
              : owner + signature);
      if (found != null && found.result() != null && found.names().size() == 1) {
        TypeMirror full = trees.getTypeMirror(getCurrentPath());
        Type result = erasure(full);
        boolean isPart =
            full instanceof javax.lang.model.type.IntersectionType both
                && both.getBounds().stream().map(this::erasure).anyMatch(found.result()::equals);
        // The result of a signature-polymorphic method is whatever it is cast to; the call is
        // opaque.
        boolean polymorphic = owner.startsWith("java.lang.invoke.") && method.isVarArgs();
        if (!isPart
            && !polymorphic
            && !table.maybeSubtype(result, found.result())
            && !table.maybeSubtype(found.result(), result)
            && !unnumbered(result.toString()).equals(unnumbered(found.result().toString()))) {
          wrong.add(span + " " + span.excerpt() + ": type " + found.result() + ", not " + result);
        }
      }
    }

    private Type erasure(TypeMirror type) {
      TypeMirror erased = task.getTypes().erasure(type);
      if (erased instanceof ArrayType array) {
        return new Type.Array(erasure(array.getComponentType()));
      }
      return erased instanceof DeclaredType declared
          ? new Type.Named(
              task.getElements().getBinaryName((TypeElement) declared.asElement()).toString())
          : Type.Primitive.valueOf(erased.getKind().name());
    }

    private void check(Span span, String expected) {
      Meaning found = ours.get(span);
      if (found != null && found.names().contains(unnumbered(expected))) {
        agreed++;
        if (found.names().size() > 1 && expected.contains("(")) {
          unresolved.add(span + " " + span.excerpt() + ": any of " + found.names());
        }
      } else if (found != null) {
        wrong.add(span + " " + span.excerpt() + ": " + found.names() + ", not " + expected);
      } else if (opaque.contains(span)) {
        unresolved.add(span + " " + span.excerpt());
      }
    }
  }
}
