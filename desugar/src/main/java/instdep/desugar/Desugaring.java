package instdep.desugar;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Replaces the {@code invokedynamic} instructions of lambdas, and of the {@code equals} and {@code
 * hashCode} of records, by plain classes and code that do the same.
 *
 * <p>The JVM links each such instruction at its first use, which takes a third of a short run. And
 * the quick compiler, to which the launcher keeps all but the longest runs, makes every lambda that
 * captures a value by a call into the JVM.
 */
final class Desugaring {
  private final Map<String, ClassNode> classes = new TreeMap<>();

  private Desugaring() {}

  /** The rewritten classes and those of their lambdas, by internal name. Nests must be whole. */
  static Map<String, byte[]> of(List<byte[]> classFiles) {
    Desugaring desugaring = new Desugaring();
    for (byte[] file : classFiles) {
      ClassNode type = new ClassNode();
      new ClassReader(file).accept(type, 0);
      desugaring.classes.put(type.name, type);
    }
    List.copyOf(desugaring.classes.values()).forEach(desugaring::rewrite);
    Map<String, byte[]> written = new TreeMap<>();
    for (ClassNode type : desugaring.classes.values()) {
      ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
      type.accept(writer);
      written.put(type.name, writer.toByteArray());
    }
    return written;
  }

  private void rewrite(ClassNode type) {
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
}
