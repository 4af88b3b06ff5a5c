package instdep.frontend.lowering;

import instdep.frontend.symbols.ClassSymbol;
import java.util.Set;

/**
 * Classes that the JVM initializes as it starts, so that no use in a program is their first. That
 * matters where the JDK's own sources are read: nearly every method uses one of these, and their
 * initializers call native code.
 */
final class BootClasses {
  private static final Set<String> NAMES =
      Set.of(
          "java.lang.Boolean",
          "java.lang.Byte",
          "java.lang.Character",
          "java.lang.Class",
          "java.lang.ClassLoader",
          "java.lang.Double",
          "java.lang.Float",
          "java.lang.Integer",
          "java.lang.Math",
          "java.lang.Object",
          "java.lang.String",
          "java.lang.StringLatin1",
          "java.lang.System",
          "java.lang.Thread",
          "java.lang.Throwable",
          "java.util.Arrays",
          "java.util.Collections",
          "java.util.ImmutableCollections",
          "java.util.concurrent.ConcurrentHashMap",
          "jdk.internal.misc.Unsafe",
          "jdk.internal.util.ArraysSupport",
          "jdk.internal.util.Preconditions");

  private BootClasses() {}

  static boolean contains(ClassSymbol type) {
    return NAMES.contains(type.name());
  }
}
