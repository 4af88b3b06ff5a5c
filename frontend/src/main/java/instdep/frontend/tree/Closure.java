package instdep.frontend.tree;

import instdep.frontend.symbols.ClassSymbol;
import instdep.model.Field;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the objects of a source class or lambda keep from around them, in hidden fields. */
public final class Closure {
  private final ClassSymbol type;
  private final Local self;
  private final @Nullable Closure outer;
  private final Map<Local, Field> fields = new LinkedHashMap<>();

  /** Creates a closure; {@code outer} is that of an inner member class's enclosing class. */
  public Closure(ClassSymbol type, @Nullable Closure outer) {
    this.type = type;
    this.self = new Local("this", type.rawType(), null);
    this.outer = outer;
    if (outer != null) {
      capture(outer.self);
    }
  }

  public ClassSymbol type() {
    return type;
  }

  /** The object itself, in any of its procedures. */
  public Local self() {
    return self;
  }

  /** Where to look for the variables that it does not keep itself. */
  public @Nullable Closure outer() {
    return outer;
  }

  /** The captured variables, enclosing objects among them, in order of first use. */
  public Map<Local, Field> fields() {
    return Collections.unmodifiableMap(fields);
  }

  public void capture(Local local) {
    if (!fields.containsKey(local)) {
      String name =
          "$" + (local.name().equals("this") ? "outer" : local.name().replace("$t", "receiver"));
      Field field = new Field(type.name(), name, local.type().erasure(), false, true, true);
      fields.put(
          local,
          fields.containsValue(field)
              ? new Field(type.name(), name + "$" + fields.size(), field.type(), false, true, true)
              : field);
    }
  }
}
