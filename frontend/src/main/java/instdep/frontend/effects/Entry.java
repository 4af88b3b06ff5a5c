package instdep.frontend.effects;

import instdep.model.Type;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The steps that some methods take. {@code origin} is the file and line that says so. */
record Entry(List<Selector> selectors, List<Step> body, String origin) {
  /** The first selector that matches the method, if any. */
  @Nullable Selector selectorOf(LibraryMethod method, Predicate<Type> isImmutable) {
    for (Selector selector : selectors) {
      if (selector.matches(method, isImmutable)) {
        return selector;
      }
    }
    return null;
  }
}
