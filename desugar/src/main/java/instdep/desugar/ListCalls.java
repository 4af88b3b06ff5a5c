package instdep.desugar;

import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** Sends calls that make or read a list to the static methods of {@link FrozenList}. */
final class ListCalls {
  private static final String FROZEN = Type.getInternalName(FrozenList.class);

  /** Each by its name and descriptor. A receiver is the first parameter. */
  private static final Set<String> STAND_INS =
      Arrays.stream(FrozenList.class.getDeclaredMethods())
          .filter(method -> Modifier.isStatic(method.getModifiers()))
          .filter(method -> Modifier.isPublic(method.getModifiers()))
          .map(method -> method.getName() + Type.getMethodDescriptor(method))
          .collect(Collectors.toSet());

  private ListCalls() {}

  /** Changes the call in place, if it has a stand-in. */
  static void redirect(MethodInsnNode call) {
    boolean hasReceiver = call.getOpcode() == INVOKEINTERFACE;
    String descriptor = hasReceiver ? "(L" + call.owner + ";" + call.desc.substring(1) : call.desc;
    if ((hasReceiver || call.owner.equals(Type.getInternalName(List.class)))
        && STAND_INS.contains(call.name + descriptor)) {
      call.setOpcode(INVOKESTATIC);
      call.owner = FROZEN;
      call.desc = descriptor;
      call.itf = false;
    }
  }

  /** The class files that the changed calls need, by internal name. */
  static Map<String, byte[]> support() {
    Map<String, byte[]> files = new TreeMap<>();
    for (Class<?> type : FrozenList.class.getNestMembers()) {
      String name = Type.getInternalName(type);
      try (InputStream in = type.getResourceAsStream("/" + name + ".class")) {
        files.put(name, Objects.requireNonNull(in).readAllBytes());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return files;
  }
}
