package instdep.frontend.names;

import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.FieldSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.Variable;
import instdep.frontend.symbols.Members;
import instdep.frontend.tree.Closure;
import instdep.frontend.tree.Local;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The declarations that are visible at one place, innermost first. Immutable. */
public final class Scope {
  private sealed interface Entry {}

  /** What a simple name in an expression stands for. */
  public sealed interface Binding {}

  /** A local variable, with its value if it is a constant. */
  public record LocalBinding(Local local, @Nullable Object constant) implements Entry, Binding {}

  /** A field, with the enclosing class that has it; none if it is imported. */
  public record FieldBinding(FieldSymbol field, @Nullable SourceClass holder) implements Binding {}

  private record TypeName(String name, JType type) implements Entry {}

  private record ClassBody(SourceClass type) implements Entry {}

  private record LambdaBody(Closure closure) implements Entry {}

  private final FileScope file;
  private final @Nullable Scope parent;
  private final @Nullable Entry entry;
  private final List<SourceClass> classes;

  /** The scope outside all classes. */
  public Scope(FileScope file) {
    this(file, null, null, List.of());
  }

  private Scope(
      FileScope file, @Nullable Scope parent, @Nullable Entry entry, List<SourceClass> classes) {
    this.file = file;
    this.parent = parent;
    this.entry = entry;
    this.classes = classes;
  }

  public FileScope file() {
    return file;
  }

  /** The enclosing classes, innermost first. */
  public List<SourceClass> classes() {
    return classes;
  }

  public Scope with(Local local, @Nullable Object constant) {
    return new Scope(file, this, new LocalBinding(local, constant), classes);
  }

  public Scope with(List<Local> locals) {
    Scope scope = this;
    for (Local local : locals) {
      scope = scope.with(local, null);
    }
    return scope;
  }

  public Scope withType(String name, JType type) {
    return new Scope(file, this, new TypeName(name, type), classes);
  }

  public Scope withTypes(List<Variable> variables) {
    Scope scope = this;
    for (Variable variable : variables) {
      scope = scope.withType(variable.name(), variable);
    }
    return scope;
  }

  Scope inside(SourceClass type) {
    List<SourceClass> enclosing = new ArrayList<>(classes);
    enclosing.add(0, type);
    return new Scope(file, this, new ClassBody(type), enclosing);
  }

  public Scope insideLambda(Closure closure) {
    return new Scope(file, this, new LambdaBody(closure), classes);
  }

  /** The variable of that name. */
  public @Nullable Binding variable(String name) {
    for (Scope at = this; at != null; at = at.parent) {
      if (at.entry instanceof LocalBinding binding && binding.local().name().equals(name)) {
        return binding;
      }
      if (at.entry instanceof ClassBody body) {
        FieldSymbol field = Members.field(body.type(), name);
        if (field != null) {
          return new FieldBinding(field, body.type());
        }
      }
    }
    List<ClassSymbol> owners = file.staticImports(name, true);
    owners.addAll(file.staticImports(name, false));
    for (ClassSymbol owner : owners) {
      FieldSymbol field = Members.field(owner, name);
      if (field != null && field.isStatic()) {
        return new FieldBinding(field, null);
      }
    }
    return null;
  }

  /** The locals that no other variable shadows, innermost first. */
  public List<Local> locals() {
    List<Local> locals = new ArrayList<>();
    for (Scope at = this; at != null; at = at.parent) {
      if (at.entry instanceof LocalBinding binding
          && binding.equals(variable(binding.local().name()))) {
        locals.add(binding.local());
      }
    }
    return locals;
  }

  /** The type variable, or the raw class, of that name. */
  public @Nullable JType type(String name) {
    for (Scope at = this; at != null; at = at.parent) {
      if (at.entry instanceof TypeName declared && declared.name().equals(name)) {
        return declared.type();
      }
      if (at.entry instanceof ClassBody body) {
        ClassSymbol member = Members.memberClass(body.type(), name);
        if (member != null) {
          return member.rawType();
        }
      }
    }
    ClassSymbol imported = file.type(name);
    return imported == null ? null : imported.rawType();
  }

  /** Makes every lambda and local class between here and the variable's declaration keep it. */
  public void capture(Local local) {
    for (Scope at = this; at != null; at = at.parent) {
      if (at.entry instanceof LocalBinding binding && binding.local() == local) {
        return;
      } else if (at.entry instanceof LambdaBody body) {
        body.closure().capture(local);
      } else if (at.entry instanceof ClassBody body) {
        if (body.type().closure().self() == local) {
          return;
        } else if (body.type().isLocal()) {
          body.type().closure().capture(local);
        }
      }
    }
  }
}
