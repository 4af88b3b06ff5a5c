package instdep.desugar;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Rewrites classes for the quick compiler, to which the launcher keeps the JVM, so that the sources
 * can use lambdas, records, streams and lists freely. That compiler neither profiles nor removes
 * allocations.
 *
 * <ul>
 *   <li>The {@code invokedynamic} instructions of lambdas, and of the {@code equals} and {@code
 *       hashCode} of records, become plain classes and code. The JVM would link each at its first
 *       use, and make every lambda that captures a value by a call out of Java.
 *   <li>Simple stream {@link Pipelines} become loops.
 *   <li>Unmodifiable lists become {@link FrozenList}s.
 *   <li>Casts to interfaces go. The verifier needs none, a call checks its receiver anyway, and
 *       each may write to a word of the object's class that all threads read.
 * </ul>
 */
final class Desugaring {
  private final Map<String, ClassNode> classes = new TreeMap<>();

  private Desugaring() {}

  /** The rewritten classes and those that they need, by internal name. Nests must be whole. */
  static Map<String, byte[]> of(List<byte[]> classFiles) {
    Desugaring desugaring = new Desugaring();
    Map<String, byte[]> written = new TreeMap<>(ListCalls.support());
    for (byte[] file : classFiles) {
      ClassNode type = new ClassNode();
      new ClassReader(file).accept(type, ClassReader.EXPAND_FRAMES);
      if (!written.containsKey(type.name)) {
        List.copyOf(type.methods).forEach(method -> Pipelines.fuse(type, method));
        desugaring.classes.put(type.name, type);
      }
    }
    List.copyOf(desugaring.classes.values()).forEach(desugaring::link);
    for (ClassNode type : desugaring.classes.values()) {
      type.methods.forEach(Desugaring::simplify);
      ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
      type.accept(writer);
      written.put(type.name, writer.toByteArray());
    }
    return written;
  }

  private void link(ClassNode type) {
    int lambdas = 0;
    for (MethodNode method : type.methods) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (instruction instanceof InvokeDynamicInsnNode site && LambdaClass.isMadeBy(site)) {
          LambdaClass lambda = new LambdaClass(type.name + "$$Lambda$" + ++lambdas, site);
          add(lambda.node(type.version), type);
          method.instructions.set(site, lambda.creation());
        } else if (instruction instanceof InvokeDynamicInsnNode site
            && RecordMethods.isBodyOf(site)) {
          RecordMethods.write(method, site);
        }
      }
    }
  }

  /** A lambda's body is private, so its class joins the nest of the class that it is written in. */
  private void add(ClassNode lambda, ClassNode around) {
    lambda.nestHostClass = Objects.requireNonNullElse(around.nestHostClass, around.name);
    Objects.requireNonNull(classes.get(lambda.nestHostClass), lambda.nestHostClass)
        .visitNestMember(lambda.name);
    classes.put(lambda.name, lambda);
  }

  private static void simplify(MethodNode method) {
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction instanceof MethodInsnNode call) {
        ListCalls.redirect(call);
      } else if (instruction.getOpcode() == Opcodes.CHECKCAST
          && isInterface(((TypeInsnNode) instruction).desc)) {
        method.instructions.remove(instruction);
      }
    }
  }

  private static boolean isInterface(String name) {
    try {
      return Class.forName(name.replace('/', '.'), false, Desugaring.class.getClassLoader())
          .isInterface();
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(name + " is not on the class path of the build", e);
    }
  }
}
