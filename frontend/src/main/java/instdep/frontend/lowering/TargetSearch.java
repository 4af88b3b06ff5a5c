package instdep.frontend.lowering;

import instdep.frontend.effects.Effect;
import instdep.frontend.effects.LibraryMethod;
import instdep.frontend.names.Processors;
import instdep.frontend.names.SourceClass;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.LambdaClass;
import instdep.frontend.symbols.Members;
import instdep.frontend.symbols.MethodSymbol;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Type;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers the code that one call may run. */
final class TargetSearch {
  /** Above this many possible classes, a clone is opaque. */
  private static final int MAX_CLONES = 8;

  private final Dispatch program;
  private final MethodSymbol method;
  private final Set<Procedure.Id> procedures = new LinkedHashSet<>();
  private final Map<Object, Effect> effects = new LinkedHashMap<>();
  private @Nullable String foreign;
  private @Nullable String unknown;
  private @Nullable String inherited;

  TargetSearch(Dispatch program, MethodSymbol method) {
    this.program = program;
    this.method = method;
  }

  Targets run(@Nullable ClassSymbol receiver, Dispatch.Mode mode) {
    Effect described =
        method.hasBody() && program.keepsEntry(method)
            ? entry(method, method.owner(), method.isStatic())
                .filter(effect -> !effect.isCallback())
                .orElse(null)
            : null;
    if (described != null) {
      effects.put(List.of(method, method.owner()), described);
    } else if (receiver == null) {
      add(method, method.owner(), method.isStatic() || program.makesValue(method), true);
    } else if (mode == Dispatch.Mode.DIRECT) {
      direct(receiver);
    } else {
      virtual(receiver, mode == Dispatch.Mode.EXACT);
    }
    return new Targets(
        List.copyOf(procedures),
        foreign,
        List.copyOf(effects.values()),
        unknown != null ? unknown : inherited,
        unknown == null && inherited != null,
        receiver != null
                && mode == Dispatch.Mode.VIRTUAL
                && method.owner().isSource()
                && method.owner().name().startsWith("java.")
            ? entry(method, receiver, false).orElse(null)
            : null);
  }

  private void direct(ClassSymbol receiver) {
    List<ClassSymbol> heirs = program.table.subclasses(receiver);
    if (isClone(method) && addClones(heirs)) {
      return;
    }
    ClassSymbol base = libraryBase(receiver, method);
    add(method, base, false, true);
    heirs.forEach(heir -> checkCallbacks(method, base, heir));
  }

  private void virtual(ClassSymbol receiver, boolean exact) {
    if (!receiver.isSource()) {
      add(exact ? Members.implementation(receiver, method) : method, receiver, false, false);
    }
    for (ClassSymbol heir :
        !exact
            ? program.table.subclasses(receiver)
            : receiver.isSource() ? List.of(receiver) : List.<ClassSymbol>of()) {
      subclass(heir, receiver.isSource());
    }
    if (!exact) {
      program.incomplete.forEach(type -> possibleSubclass(type, receiver));
    }
    boolean unseenSubclass = !exact && method.isOverridable() && hasUnseenSubclass(receiver);
    if (procedures.isEmpty()
        && effects.isEmpty()
        && foreign == null
        && unknown == null
        && inherited == null) {
      if (method.isAbstract()) {
        foreign = method.displayName();
      } else {
        add(method, method.owner(), false, !Modifier.isAbstract(receiver.modifiers()));
      }
    }
    if (unseenSubclass) {
      foreign = method.displayName();
    }
  }

  /** Whether an annotation processor writes a subclass, or one must since the sources have none. */
  private boolean hasUnseenSubclass(ClassSymbol receiver) {
    for (ClassSymbol heir :
        receiver.isSource() ? program.table.subclasses(receiver) : List.<ClassSymbol>of()) {
      if (heir instanceof SourceClass type
          && Modifier.isAbstract(type.modifiers())
          && type.generator().isPresent()
          && Members.implementation(type, method).isOverridable()
          && (type.generator().get().kind() == Processors.Kind.SUBCLASS
              || program.table.subclasses(type).stream()
                  .allMatch(below -> Modifier.isAbstract(below.modifiers())))) {
        return true;
      }
    }
    return false;
  }

  /** Why a class may have the method from code that is not seen, if it may. */
  private @Nullable String unseenOverride(ClassSymbol heir, MethodSymbol own) {
    if (heir instanceof LambdaClass || !method.isOverridable()) {
      return null;
    } else if (!heir.isComplete() && (!own.hasBody() || own.owner().isInterface())) {
      return "may inherit from an unresolved class";
    }
    for (ClassSymbol ancestor : heir.ancestors()) {
      if (ancestor instanceof SourceClass type
          && type.hasUnseenMembers()
          && !own.owner().isSubclassOf(type)
          && (own.isAbstract()
              || (program.isObjectMethod(own) && !type.isInterface())
              || type.inherits(Processors.Kind.MEMBERS))) {
        return "may have generated code for"
            + type.generator().map(by -> " (" + by.annotation() + ")").orElse("");
      }
    }
    return null;
  }

  /** Adds what runs on a source class; the library's own code only if {@code withLibrary}. */
  private void subclass(ClassSymbol heir, boolean withLibrary) {
    MethodSymbol own = Members.implementation(heir, method);
    boolean concrete = !Modifier.isAbstract(heir.modifiers());
    String unseen = concrete ? unseenOverride(heir, own) : null;
    if (heir instanceof LambdaClass lambda && own.isAbstract() && !program.isObjectMethod(own)) {
      if (lambda.arity() == method.parameters().size()) {
        procedures.add(lambda.body());
      } else {
        foreign = method.displayName();
      }
    } else if (unseen != null && (withLibrary || foreign == null)) {
      unknown =
          "the call to " + method.displayName() + ", which " + heir.displayName() + " " + unseen;
    } else if (own.owner().isSource() && !own.isAbstract()) {
      add(own, own.owner(), false, true);
    } else if (concrete
        && !own.isAbstract()
        && !(withLibrary && isClone(own) && addClones(List.of(heir)))) {
      ClassSymbol base = libraryBase(heir, own);
      if (withLibrary) {
        add(own, base, false, true);
      }
      // A foreign call already stands for any library code, with all that it calls back.
      if (withLibrary || foreign == null) {
        checkCallbacks(own, base, heir);
      }
    }
  }

  /** The nearest library class from which a class has the method. */
  private static ClassSymbol libraryBase(ClassSymbol heir, MethodSymbol inherited) {
    if (inherited.owner().parents().isEmpty()) {
      return inherited.owner();
    }
    return heir.ancestors().stream()
        .filter(type -> !type.isSource() && type.isSubclassOf(inherited.owner()))
        .findFirst()
        .orElse(inherited.owner());
  }

  /** Adds what may run on a class whose supertypes are not all known. */
  private void possibleSubclass(ClassSymbol type, ClassSymbol receiver) {
    if (type instanceof LambdaClass lambda) {
      if (receiver.isSource()
          && receiver.functionalMethod() == method
          && (lambda.arity() < 0 || lambda.arity() == method.parameters().size())) {
        foreign = method.displayName();
      }
    } else if (!receiver.isSource()
        && !Modifier.isFinal(receiver.modifiers())
        && method.isOverridable()) {
      for (MethodSymbol candidate : type.visible(method.name())) {
        if (candidate.hasBody()
            && !candidate.isStatic()
            && !candidate.isPrivate()
            && mayOverride(candidate)) {
          procedures.add(candidate.id());
        }
      }
    }
  }

  private boolean mayOverride(MethodSymbol candidate) {
    List<Type> own = candidate.erasedParameters();
    List<Type> wanted = method.erasedParameters();
    return own.size() == wanted.size()
        && IntStream.range(0, own.size())
            .allMatch(i -> program.table.maybeSubtype(own.get(i), wanted.get(i)));
  }

  /** An entry describes the library's code alone, which may call methods that an heir overrides. */
  private void checkCallbacks(MethodSymbol own, ClassSymbol base, ClassSymbol heir) {
    if (inherited == null
        && program.overridesLibrary(heir)
        && !entry(own, base, false).map(Effect::isInheritable).orElse(false)) {
      inherited =
          "the call to "
              + method.displayName()
              + ", which may call methods of "
              + heir.displayName();
    }
  }

  private static boolean isClone(MethodSymbol target) {
    return target.name().equals("clone") && target.owner().parents().isEmpty();
  }

  /** Adds a copy of each possible class, if they are few and all their fields are known. */
  private boolean addClones(List<ClassSymbol> classes) {
    List<ClassSymbol> concrete =
        classes.stream().filter(type -> !Modifier.isAbstract(type.modifiers())).toList();
    if (concrete.isEmpty()
        || effects.size() + concrete.size() > MAX_CLONES
        || !concrete.stream().allMatch(ClassSymbol::isComplete)) {
      return false;
    }
    Map<ClassSymbol, Effect> copies = new LinkedHashMap<>();
    for (ClassSymbol type : concrete) {
      List<Field> fields = new ArrayList<>();
      for (ClassSymbol ancestor : type.ancestors()) {
        if (ancestor.isSource()) {
          fields.addAll(program.instanceFields(ancestor));
        } else if (!ancestor.isInterface() && !ancestor.parents().isEmpty()) {
          return false;
        }
      }
      copies.put(type, new Cloning(type.erasure(), fields));
    }
    effects.putAll(copies);
    return true;
  }

  private Optional<Effect> entry(MethodSymbol target, ClassSymbol holder, boolean isStatic) {
    List<String> owners =
        holder.ancestors().stream()
            .sorted(Comparator.comparingInt(type -> -type.ancestors().size()))
            .map(ClassSymbol::name)
            .toList();
    return program.effects.find(
        new LibraryMethod(owners, target.name(), target.erasedParameters(), isStatic));
  }

  /** Adds a method as a class has it; {@code exact} if no library subclass can override it. */
  private void add(MethodSymbol target, ClassSymbol holder, boolean isStatic, boolean exact) {
    if (target.hasBody()) {
      procedures.add(target.id());
      return;
    }
    Effect effect = entry(target, holder, isStatic).orElse(null);
    if (effect == null) {
      String name =
          target.isConstructor() ? "new " + target.owner().displayName() : target.displayName();
      unknown =
          target.owner().isSource()
              ? "the native method " + name
              : "the call to " + name + ", whose effects are not known";
    } else if (effect.isCallback() && !(exact && target.owner().parents().isEmpty())) {
      foreign = target.displayName();
    } else {
      effects.putIfAbsent(List.of(target, holder), effect);
    }
  }
}
