package instdep.frontend.effects;

import instdep.model.Type;
import java.util.List;

/**
 * A resolved method or constructor without source.
 *
 * @param owners binary names. For a virtual call, the receiver's static class and all its
 *     supertypes, each before its own supertypes; otherwise the declaring class comes first.
 * @param name the method's name, or {@code <init>}
 * @param parameters the erased types that it declares, without the receiver
 */
public record LibraryMethod(
    List<String> owners, String name, List<Type> parameters, boolean isStatic) {}
