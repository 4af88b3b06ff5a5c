package instdep.desugar;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** The {@code equals} and {@code hashCode} of {@link java.lang.runtime.ObjectMethods}, as code. */
final class RecordMethods {
  private static final Type OBJECT = Type.getType(Object.class);

  private final GeneratorAdapter code;
  private final Type record;

  /** The handles that read the record's fields. */
  private final List<Handle> components;

  private RecordMethods(MethodNode method, InvokeDynamicInsnNode site) {
    this.code = new GeneratorAdapter(method, method.access, method.name, method.desc);
    this.record = (Type) site.bsmArgs[0];
    this.components = Arrays.stream(site.bsmArgs).skip(2).map(Handle.class::cast).toList();
  }

  /** Whether the site is all that the compiler has put into one of the two methods. */
  static boolean isBodyOf(InvokeDynamicInsnNode site) {
    return site.bsm.getOwner().equals("java/lang/runtime/ObjectMethods")
        && !site.name.equals("toString");
  }

  /** Replaces the body of the method that holds the site. */
  static void write(MethodNode method, InvokeDynamicInsnNode site) {
    method.instructions.clear();
    method.localVariables = null;
    RecordMethods methods = new RecordMethods(method, site);
    if (site.name.equals("equals")) {
      methods.writeEquals();
    } else {
      methods.writeHashCode();
    }
  }

  private void writeEquals() {
    Label differs = new Label();
    code.loadArg(0);
    code.instanceOf(record);
    code.ifZCmp(GeneratorAdapter.EQ, differs);
    for (Handle component : components) {
      code.loadThis();
      Type type = read(component);
      code.loadArg(0);
      code.checkCast(record);
      read(component);
      if (type.equals(OBJECT)) {
        code.invokeStatic(helper(type), new Method("equals", Type.BOOLEAN_TYPE, two(type)));
        code.ifZCmp(GeneratorAdapter.EQ, differs);
      } else {
        code.invokeStatic(helper(type), new Method("compare", Type.INT_TYPE, two(type)));
        code.ifZCmp(GeneratorAdapter.NE, differs);
      }
    }
    code.push(true);
    code.returnValue();
    code.mark(differs);
    Object[] locals = {record.getInternalName(), OBJECT.getInternalName()};
    code.visitFrame(Opcodes.F_NEW, locals.length, locals, 0, new Object[0]);
    code.push(false);
    code.returnValue();
  }

  /** The JDK's formula, so that hashed collections iterate as they do in the tests. */
  private void writeHashCode() {
    code.push(0);
    for (Handle component : components) {
      code.push(31);
      code.math(GeneratorAdapter.MUL, Type.INT_TYPE);
      code.loadThis();
      Type type = read(component);
      code.invokeStatic(helper(type), new Method("hashCode", Type.INT_TYPE, new Type[] {type}));
      code.math(GeneratorAdapter.ADD, Type.INT_TYPE);
    }
    code.returnValue();
  }

  /** Reads a field of the record on the stack, and gives its type; Object for any reference. */
  private Type read(Handle component) {
    Type type = Type.getType(component.getDesc());
    code.getField(record, component.getName(), type);
    return type.getSort() < Type.ARRAY ? type : OBJECT;
  }

  private static Type[] two(Type type) {
    return new Type[] {type, type};
  }

  /** The class whose static methods compare and hash values of the type. */
  private static Type helper(Type type) {
    return Type.getType(
        switch (type.getSort()) {
          case Type.BOOLEAN -> Boolean.class;
          case Type.CHAR -> Character.class;
          case Type.BYTE -> Byte.class;
          case Type.SHORT -> Short.class;
          case Type.INT -> Integer.class;
          case Type.LONG -> Long.class;
          case Type.FLOAT -> Float.class;
          case Type.DOUBLE -> Double.class;
          default -> Objects.class;
        });
  }
}
