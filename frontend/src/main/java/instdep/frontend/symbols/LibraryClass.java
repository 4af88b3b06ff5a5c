package instdep.frontend.symbols;

import instdep.frontend.symbols.JType.ClassType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.MalformedParameterizedTypeException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A compiled class, read by reflection. None of its code runs. */
final class LibraryClass extends ClassSymbol {
  private final Class<?> type;
  private final ClassTable table;
  private final Map<TypeVariable<?>, JType.Variable> variables = new ConcurrentHashMap<>();
  private final Lazy<List<JType.Variable>> typeParameters = new Lazy<>(this::readTypeParameters);
  private final Lazy<List<ClassSymbol>> parents = new Lazy<>(this::readParents);
  private final Lazy<List<ClassType>> supertypes = new Lazy<>(this::readSupertypes);
  private final Lazy<Map<String, Object>> constants;
  private final Lazy<Optional<Map<String, FieldSymbol>>> fields =
      new Lazy<>(() -> linked(this::readFields));
  private final Lazy<Optional<Map<String, List<MethodSymbol>>>> methods =
      new Lazy<>(() -> linked(this::readMethods));

  LibraryClass(Class<?> type, ClassTable table) {
    super(type.getName(), type.getModifiers());
    this.type = type;
    this.table = table;
    this.constants = new Lazy<>(() -> ConstantValues.of(type));
  }

  /** Reflects, which fails where a signature names a class that the class path lacks. */
  private <T> Optional<T> linked(Supplier<T> reflection) {
    try {
      return Optional.ofNullable(reflection.get());
    } catch (LinkageError | TypeNotPresentException | MalformedParameterizedTypeException e) {
      table.noteFailure(name(), e);
      return Optional.empty();
    }
  }

  @Override
  public boolean isSource() {
    return false;
  }

  @Override
  public @Nullable ClassSymbol enclosing() {
    return name().indexOf('$') < 0
        ? null
        : linked(type::getEnclosingClass).map(outer -> table.find(outer.getName())).orElse(null);
  }

  @Override
  public List<JType.Variable> typeParameters() {
    return typeParameters.get();
  }

  @Override
  public List<ClassSymbol> parents() {
    return parents.get();
  }

  @Override
  public List<ClassType> supertypes() {
    return supertypes.get();
  }

  @Override
  protected boolean hasGaps() {
    return type.getClassLoader() != null && (methods.get().isEmpty() || fields.get().isEmpty());
  }

  @Override
  public @Nullable ClassSymbol memberClass(String name) {
    return parents().isEmpty() ? null : table.find(name() + "$" + name);
  }

  @Override
  public Map<String, FieldSymbol> fields() {
    return fields.get().orElse(Map.of());
  }

  @Override
  public Map<String, List<MethodSymbol>> methods() {
    return methods.get().orElse(Map.of());
  }

  @Override
  public List<String> components() {
    return linked(
            () ->
                type.isRecord()
                    ? Arrays.stream(type.getRecordComponents())
                        .map(RecordComponent::getName)
                        .toList()
                    : Arrays.stream(type.getDeclaredFields())
                        .filter(f -> f.isEnumConstant())
                        .map(f -> f.getName())
                        .toList())
        .orElse(List.of());
  }

  private List<JType.Variable> readTypeParameters() {
    List<JType.Variable> all = variables(type.getTypeParameters());
    ClassSymbol outer = enclosing();
    if (outer != null && isInnerMember()) {
      all.addAll(outer.typeParameters());
    }
    return all;
  }

  private List<ClassSymbol> readParents() {
    List<ClassSymbol> all = new ArrayList<>();
    if (type != Object.class) {
      all.add(table.known((type.isInterface() ? Object.class : type.getSuperclass()).getName()));
    }
    for (Class<?> implemented : type.getInterfaces()) {
      all.add(table.known(implemented.getName()));
    }
    return all;
  }

  private List<ClassType> readSupertypes() {
    List<ClassType> all = new ArrayList<>();
    for (int i = 0; i < parents().size(); i++) {
      int index = i;
      Optional<JType> generic =
          linked(
                  () ->
                      index == 0
                          ? type.getGenericSuperclass()
                          : type.getGenericInterfaces()[index - 1])
              .map(this::convert);
      all.add(generic.orElse(null) instanceof ClassType found ? found : parents().get(i).rawType());
    }
    return all;
  }

  private Map<String, FieldSymbol> readFields() {
    Map<String, FieldSymbol> all = new LinkedHashMap<>();
    for (java.lang.reflect.Field field : type.getDeclaredFields()) {
      if (!field.isSynthetic() && !Modifier.isPrivate(field.getModifiers())) {
        boolean mayBeConstant =
            Modifier.isFinal(field.getModifiers())
                && (field.getType().isPrimitive() || field.getType() == String.class);
        all.put(
            field.getName(),
            new FieldSymbol(
                this,
                field.getName(),
                field.getModifiers(),
                convert(field.getGenericType()),
                () -> mayBeConstant ? constant(field) : Optional.empty()));
      }
    }
    return all;
  }

  private Optional<Object> constant(java.lang.reflect.Field field) {
    Optional<Object> value = Optional.ofNullable(constants.get().get(field.getName()));
    return field.getType() == boolean.class ? value.map(bit -> !bit.equals(0L)) : value;
  }

  private Map<String, List<MethodSymbol>> readMethods() {
    List<Executable> declared = new ArrayList<>(List.of(type.getDeclaredMethods()));
    declared.addAll(List.of(type.getDeclaredConstructors()));
    declared.removeIf(member -> member.isSynthetic() || Modifier.isPrivate(member.getModifiers()));
    // Reflection promises no order.
    declared.sort(
        Comparator.comparing(Executable::getName)
            .thenComparing(member -> Arrays.toString(member.getParameterTypes())));
    List<MethodSymbol> all = new ArrayList<>();
    for (Executable member : declared) {
      String name = member instanceof Constructor ? MethodSymbol.CONSTRUCTOR : member.getName();
      all.add(
          new MethodSymbol(
              this, name, member.getModifiers(), member.isVarArgs(), () -> signature(member), ""));
    }
    return byName(all);
  }

  private MethodSymbol.Signature signature(Executable member) {
    java.lang.reflect.Type[] written =
        linked(member::getGenericParameterTypes).orElseGet(member::getParameterTypes);
    List<JType> parameters = convert(written);
    if (member instanceof Method method) {
      JType result = convert(linked(method::getGenericReturnType).orElseGet(method::getReturnType));
      return new MethodSymbol.Signature(variables(member.getTypeParameters()), parameters, result);
    }
    if (isInnerMember() && written.length == member.getParameterCount()) {
      parameters.remove(0);
    }
    return new MethodSymbol.Signature(
        variables(member.getTypeParameters()), parameters, JType.Primitive.VOID);
  }

  private List<JType.Variable> variables(TypeVariable<?>[] declared) {
    List<JType.Variable> all = new ArrayList<>();
    for (TypeVariable<?> variable : declared) {
      all.add(
          variables.computeIfAbsent(
              variable, key -> new JType.Variable(key.getName(), () -> bounds(key), null)));
    }
    return all;
  }

  private List<JType> bounds(TypeVariable<?> variable) {
    return linked(variable::getBounds)
        .map(
            bounds ->
                bounds[0] == Object.class && bounds.length == 1
                    ? List.<JType>of()
                    : convert(bounds))
        .orElse(List.of(JType.Special.UNKNOWN));
  }

  private List<JType> convert(java.lang.reflect.Type[] types) {
    List<JType> all = new ArrayList<>(types.length);
    for (java.lang.reflect.Type each : types) {
      all.add(convert(each));
    }
    return all;
  }

  private JType convert(java.lang.reflect.Type reflected) {
    if (reflected instanceof Class<?> plain) {
      if (plain.isPrimitive()) {
        return JType.Primitive.valueOf(plain.getName().toUpperCase(Locale.ROOT));
      }
      return plain.isArray()
          ? new JType.ArrayOf(convert(plain.getComponentType()))
          : table.known(plain.getName()).rawType();
    }
    if (reflected instanceof ParameterizedType generic) {
      List<JType> arguments = convert(generic.getActualTypeArguments());
      if (generic.getOwnerType() instanceof ParameterizedType outer
          && convert(outer) instanceof ClassType converted) {
        arguments.addAll(converted.arguments());
      }
      return new ClassType(table.known(generic.getRawType().getTypeName()), arguments);
    }
    if (reflected instanceof GenericArrayType array) {
      return new JType.ArrayOf(convert(array.getGenericComponentType()));
    }
    if (reflected instanceof WildcardType wildcard) {
      return linked(() -> wildcard(wildcard)).orElse(JType.Special.UNKNOWN);
    }
    if (!(reflected instanceof TypeVariable<?> variable)) {
      return JType.Special.UNKNOWN;
    }
    if (variable.getGenericDeclaration() instanceof Class<?>) {
      return typeParameters().stream()
          .filter(v -> v.name().equals(variable.getName()))
          .<JType>map(v -> v)
          .findFirst()
          .orElse(JType.Special.UNKNOWN);
    }
    return variables(new TypeVariable<?>[] {variable}).get(0);
  }

  private JType wildcard(WildcardType wildcard) {
    java.lang.reflect.Type upper = wildcard.getUpperBounds()[0];
    java.lang.reflect.Type[] lower = wildcard.getLowerBounds();
    return new JType.Wildcard(
        upper == Object.class ? null : convert(upper),
        lower.length == 0 ? null : convert(lower[0]));
  }
}
