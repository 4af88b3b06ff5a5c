package instdep.frontend.tree;

import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.FieldSymbol;
import instdep.model.Type;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What the code as a whole is seen to do.
 *
 * @param exactFields the fields that hold only null and new objects of one class
 * @param constructions the calls to constructors of each library class
 * @param calls the calls to libraries
 */
public record Census(
    Map<FieldSymbol, ClassSymbol> exactFields,
    Map<String, Set<Construction>> constructions,
    Set<LibraryCall> calls) {
  /**
   * A call to a library's method, or to its constructor under the name {@code new}.
   *
   * @param site the static class of the receiver
   * @param key the erasure of the receiver's first type argument for the method's class
   */
  public record LibraryCall(ClassSymbol site, String method, Type key) {}

  /**
   * A call to a constructor.
   *
   * @param key the erasure of the class's first type argument
   * @param isExact whether that argument is a class, and no variable that may stand for a subclass
   */
  public record Construction(int arguments, Type key, boolean isExact) {}

  /** The census of all the files, from that of each. */
  public static Census of(List<Census> files) {
    Census all = new Census(new HashMap<>(), new HashMap<>(), new HashSet<>());
    for (Census file : files) {
      all.exactFields.putAll(file.exactFields);
      all.calls.addAll(file.calls);
      file.constructions.forEach(
          (type, calls) ->
              all.constructions.computeIfAbsent(type, unused -> new HashSet<>()).addAll(calls));
    }
    all.exactFields.keySet().removeIf(field -> field.owner().hasUnseenMembers());
    return all;
  }
}
