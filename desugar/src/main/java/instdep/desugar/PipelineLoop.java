package instdep.desugar;

import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.F_NEW;
import static org.objectweb.asm.Opcodes.LONG;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.InstructionAdapter;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** A method that does what a stream pipeline does. It takes the collection and the functions. */
final class PipelineLoop {
  private static final Set<String> STAGES = Set.of("filter", "map");
  private static final Set<String> ENDS =
      Set.of(
          "anyMatch",
          "allMatch",
          "noneMatch",
          "findFirst",
          "findAny",
          "forEach",
          "toList",
          "count");

  private static final Type OBJECT = Type.getType(Object.class);
  private static final String ITERATOR = Type.getInternalName(Iterator.class);
  private static final String BUILDER = Type.getInternalName(FrozenList.Builder.class);
  private static final String OPTIONAL = Type.getInternalName(Optional.class);

  private final InstructionAdapter code;
  private final Type[] parameters;
  private final Label head = new Label();
  private final Label exhausted = new Label();

  // The locals after the parameters.
  private final int iterator;
  private final int element;
  private final int result;

  private PipelineLoop(MethodNode method) {
    code = new InstructionAdapter(method);
    parameters = Type.getArgumentTypes(method.desc);
    iterator = parameters.length;
    element = iterator + 1;
    result = iterator + 2;
  }

  static boolean isStage(MethodInsnNode call) {
    return call.owner.equals(Type.getInternalName(Stream.class)) && STAGES.contains(call.name);
  }

  static boolean isEnd(MethodInsnNode call) {
    return call.owner.equals(Type.getInternalName(Stream.class)) && ENDS.contains(call.name);
  }

  /** Takes the call of {@code stream}, the stages and the end. */
  static MethodNode of(String name, List<MethodInsnNode> calls) {
    MethodInsnNode end = calls.get(calls.size() - 1);
    List<Type> parameters = new ArrayList<>(List.of(Type.getObjectType(calls.get(0).owner)));
    calls.forEach(call -> parameters.addAll(List.of(Type.getArgumentTypes(call.desc))));
    String descriptor =
        Type.getMethodDescriptor(Type.getReturnType(end.desc), parameters.toArray(Type[]::new));
    MethodNode method =
        new MethodNode(ACC_PRIVATE | ACC_STATIC | ACC_SYNTHETIC, name, descriptor, null, null);
    new PipelineLoop(method).write(calls.subList(1, calls.size() - 1), end.name);
    return method;
  }

  private void write(List<MethodInsnNode> stages, String end) {
    Object[] locals = start(end);
    code.mark(head);
    code.visitFrame(F_NEW, locals.length, locals, 0, null);
    code.load(iterator, OBJECT);
    code.invokeinterface(ITERATOR, "hasNext", "()Z");
    code.ifeq(exhausted);
    code.load(iterator, OBJECT);
    code.invokeinterface(ITERATOR, "next", Type.getMethodDescriptor(OBJECT));
    code.store(element, OBJECT);
    for (int i = 0; i < stages.size(); i++) {
      if (stages.get(i).name.equals("filter")) {
        apply(i + 1, "test", Type.BOOLEAN_TYPE);
        code.ifeq(head);
      } else {
        apply(i + 1, "apply", OBJECT);
        code.store(element, OBJECT);
      }
    }
    consume(end);
    code.mark(exhausted);
    code.visitFrame(F_NEW, locals.length, locals, 0, null);
    finish(end);
  }

  /** Sets the locals that the loop carries, and gives the types of all as a frame names them. */
  private Object[] start(String end) {
    List<Object> locals = new ArrayList<>();
    Stream.of(parameters).forEach(type -> locals.add(type.getInternalName()));
    code.load(0, OBJECT);
    code.invokeinterface(parameters[0].getInternalName(), "iterator", "()L" + ITERATOR + ";");
    code.store(iterator, OBJECT);
    code.aconst(null);
    code.store(element, OBJECT);
    locals.addAll(List.of(ITERATOR, OBJECT.getInternalName()));
    if (end.equals("toList")) {
      code.anew(Type.getObjectType(BUILDER));
      code.dup();
      code.invokespecial(BUILDER, "<init>", "()V", false);
      code.store(result, OBJECT);
      locals.add(BUILDER);
    } else if (end.equals("count")) {
      code.lconst(0);
      code.store(result, Type.LONG_TYPE);
      locals.add(LONG);
    }
    return locals.toArray();
  }

  /** Takes an element that has passed the stages, and returns or goes on to the next. */
  private void consume(String end) {
    int last = parameters.length - 1;
    switch (end) {
      case "anyMatch", "noneMatch" -> {
        apply(last, "test", Type.BOOLEAN_TYPE);
        code.ifeq(head);
        answer(end.equals("anyMatch"));
      }
      case "allMatch" -> {
        apply(last, "test", Type.BOOLEAN_TYPE);
        code.ifne(head);
        answer(false);
      }
      case "forEach" -> {
        apply(last, "accept", Type.VOID_TYPE);
        code.goTo(head);
      }
      case "toList" -> {
        code.load(result, OBJECT);
        code.load(element, OBJECT);
        code.invokevirtual(BUILDER, "add", Type.getMethodDescriptor(Type.VOID_TYPE, OBJECT), false);
        code.goTo(head);
      }
      case "count" -> {
        code.load(result, Type.LONG_TYPE);
        code.lconst(1);
        code.add(Type.LONG_TYPE);
        code.store(result, Type.LONG_TYPE);
        code.goTo(head);
      }
      default -> {
        code.load(element, OBJECT);
        code.invokestatic(OPTIONAL, "of", "(" + OBJECT + ")L" + OPTIONAL + ";", false);
        code.areturn(OBJECT);
      }
    }
  }

  /** Returns after the last element. */
  private void finish(String end) {
    switch (end) {
      case "anyMatch", "noneMatch", "allMatch" -> answer(!end.equals("anyMatch"));
      case "forEach" -> code.areturn(Type.VOID_TYPE);
      case "toList" -> {
        code.load(result, OBJECT);
        code.invokevirtual(BUILDER, "build", "()" + Type.getDescriptor(List.class), false);
        code.areturn(OBJECT);
      }
      case "count" -> {
        code.load(result, Type.LONG_TYPE);
        code.areturn(Type.LONG_TYPE);
      }
      default -> {
        code.invokestatic(OPTIONAL, "empty", "()L" + OPTIONAL + ";", false);
        code.areturn(OBJECT);
      }
    }
  }

  /** Calls the function in a parameter on the element. */
  private void apply(int parameter, String method, Type returned) {
    code.load(parameter, OBJECT);
    code.load(element, OBJECT);
    code.invokeinterface(
        parameters[parameter].getInternalName(),
        method,
        Type.getMethodDescriptor(returned, OBJECT));
  }

  private void answer(boolean value) {
    code.iconst(value ? 1 : 0);
    code.areturn(Type.BOOLEAN_TYPE);
  }
}
