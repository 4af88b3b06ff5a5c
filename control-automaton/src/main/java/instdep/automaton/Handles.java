package instdep.automaton;

import instdep.model.Procedure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The names of procedures inside letters: {@code method} where that is unique, else {@code
 * Class/method}, with {@code ~2} and so on for later ones of the same name. They need no quoting in
 * a shell unless the Java names do.
 */
final class Handles {
  private final Map<Procedure, String> handles = new HashMap<>();
  private final Map<String, Procedure> procedures = new HashMap<>();

  Handles(List<Procedure> all) {
    List<String> fullNames = new ArrayList<>();
    Map<String, Integer> methods = new HashMap<>();
    for (Procedure procedure : all) {
      String full = clean(procedure.name());
      fullNames.add(full);
      methods.put(method(full), methods.getOrDefault(method(full), 0) + 1);
    }
    Map<String, Integer> seen = new HashMap<>();
    for (int i = 0; i < all.size(); i++) {
      String full = fullNames.get(i);
      String name = methods.getOrDefault(method(full), 0) == 1 ? method(full) : full;
      int ordinal = seen.getOrDefault(name, 0) + 1;
      seen.put(name, ordinal);
      String handle = ordinal == 1 ? name : name + "~" + ordinal;
      handles.put(all.get(i), handle);
      procedures.put(handle, all.get(i));
    }
  }

  String of(Procedure procedure) {
    return Objects.requireNonNull(handles.get(procedure));
  }

  @Nullable Procedure procedure(String handle) {
    return procedures.get(handle);
  }

  private static String method(String full) {
    return full.substring(full.lastIndexOf('/') + 1);
  }

  private static String clean(String name) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c == '.') {
        text.append('/');
      } else if (Character.isJavaIdentifierPart(c) || Character.isSurrogate(c)) {
        text.append(c);
      }
    }
    return text.toString();
  }
}
