package instdep.desugar;

import static org.objectweb.asm.Opcodes.ACC_INTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Finds the stream pipelines of a method that a {@link PipelineLoop} can run, and calls that in
 * their place. A pipeline counts if it is one expression from a collection to its end, with no
 * branch in it. Its calls go, and their operands stay on the stack to be the loop's arguments.
 */
final class Pipelines {
  private static final Set<String> COLLECTIONS =
      Set.of("java/util/Collection", "java/util/List", "java/util/Set");

  /** The height of the operand stack after each instruction that has a successor. */
  private final IdentityHashMap<AbstractInsnNode, Integer> heights = new IdentityHashMap<>();

  private Pipelines(ClassNode type, MethodNode method) {
    AnalyzerAdapter frames =
        new AnalyzerAdapter(type.name, method.access, method.name, method.desc, null);
    for (AbstractInsnNode instruction : method.instructions) {
      instruction.accept(frames);
      if (frames.stack != null) {
        heights.put(instruction, frames.stack.size());
      }
    }
  }

  /** Adds the loops to the class. The method's frames must be expanded. */
  static void fuse(ClassNode type, MethodNode method) {
    Pipelines pipelines = new Pipelines(type, method);
    List<List<MethodInsnNode>> found = new ArrayList<>();
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof MethodInsnNode call
          && COLLECTIONS.contains(call.owner)
          && call.name.equals("stream")) {
        found.add(pipelines.from(call));
      }
    }
    found.removeIf(List::isEmpty);
    for (List<MethodInsnNode> calls : found) {
      MethodNode loop = PipelineLoop.of("pipeline$" + type.methods.size(), calls);
      type.methods.add(loop);
      boolean inInterface = (type.access & ACC_INTERFACE) != 0;
      method.instructions.insert(
          calls.get(calls.size() - 1),
          new MethodInsnNode(INVOKESTATIC, type.name, loop.name, loop.desc, inInterface));
      calls.forEach(method.instructions::remove);
    }
  }

  /** The calls of a pipeline, from its source to its end; empty if it has to stay. */
  private List<MethodInsnNode> from(MethodInsnNode source) {
    List<MethodInsnNode> calls = new ArrayList<>(List.of(source));
    for (MethodInsnNode call = user(source); call != null; call = user(call)) {
      calls.add(call);
      if (PipelineLoop.isEnd(call)) {
        return calls;
      } else if (!PipelineLoop.isStage(call)) {
        break;
      }
    }
    return List.of();
  }

  /** The call that takes a call's result off the stack, if one does so before any branch. */
  private @Nullable MethodInsnNode user(MethodInsnNode producer) {
    int slot = height(producer);
    for (AbstractInsnNode at = producer.getNext(); !(at instanceof FrameNode); at = at.getNext()) {
      if (at instanceof MethodInsnNode call
          && height(call) - Type.getReturnType(call.desc).getSize() < slot) {
        return call;
      } else if (at.getOpcode() >= 0 && height(at) <= slot) {
        break;
      }
    }
    return null;
  }

  private int height(AbstractInsnNode instruction) {
    return heights.getOrDefault(instruction, 0);
  }
}
