package instdep.frontend.tree;

import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.FieldSymbol;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What the code as a whole is seen to do.
 *
 * @param exactFields the fields that hold only null and new objects of one class
 * @param constructions for each library class, the most arguments that a constructor gets
 */
public record Census(
    Map<FieldSymbol, ClassSymbol> exactFields, Map<String, Integer> constructions) {
  /** The census of all the files, from that of each. */
  public static Census of(List<Census> files) {
    Census all = new Census(new HashMap<>(), new HashMap<>());
    for (Census file : files) {
      all.exactFields.putAll(file.exactFields);
      file.constructions.forEach(
          (type, arguments) -> all.constructions.merge(type, arguments, Math::max));
    }
    return all;
  }
}
