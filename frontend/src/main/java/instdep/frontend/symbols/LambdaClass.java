package instdep.frontend.symbols;

import instdep.frontend.symbols.JType.ClassType;
import instdep.model.Procedure;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The class of one lambda or method reference. */
public final class LambdaClass extends ClassSymbol {
  private final ClassSymbol enclosing;
  private final List<ClassSymbol> parents;
  private final int arity;

  /**
   * Creates a class.
   *
   * @param parents Object, then the interfaces that it may implement; none if they are unresolved
   * @param arity the number of parameters, or -1 if it is not known
   */
  public LambdaClass(
      String binaryName, ClassSymbol enclosing, List<ClassSymbol> parents, int arity) {
    super(binaryName, Modifier.FINAL | Modifier.STATIC);
    this.enclosing = enclosing;
    this.parents = parents;
    this.arity = arity;
  }

  public Procedure.Id body() {
    return new Procedure.Id(name() + ".lambda()");
  }

  public int arity() {
    return arity;
  }

  @Override
  public boolean isSource() {
    return true;
  }

  @Override
  public ClassSymbol enclosing() {
    return enclosing;
  }

  @Override
  public List<JType.Variable> typeParameters() {
    return List.of();
  }

  @Override
  public List<ClassSymbol> parents() {
    return parents;
  }

  @Override
  public List<ClassType> supertypes() {
    return parents.stream().map(ClassSymbol::rawType).toList();
  }

  @Override
  protected boolean hasGaps() {
    return parents.size() == 1;
  }

  @Override
  public @Nullable ClassSymbol memberClass(String name) {
    return null;
  }

  @Override
  public Map<String, FieldSymbol> fields() {
    return Map.of();
  }

  @Override
  public Map<String, List<MethodSymbol>> methods() {
    return Map.of();
  }

  @Override
  public List<String> components() {
    return List.of();
  }
}
