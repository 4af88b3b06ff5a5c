package instdep.model;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** All the analysed sources. Files and procedures are in a fixed order. */
public final class Program {
  private final List<SourceFile> files;
  private final List<Procedure> procedures;
  private final Hierarchy hierarchy;
  private final List<String> entries;
  private final Map<Procedure.Id, Procedure> byId;

  /** Creates a program whose roots are all its procedures that are not private. */
  public Program(List<SourceFile> files, List<Procedure> procedures, Hierarchy hierarchy) {
    this(files, procedures, hierarchy, List.of());
  }

  private Program(
      List<SourceFile> files,
      List<Procedure> procedures,
      Hierarchy hierarchy,
      List<String> entries) {
    this.files = List.copyOf(files);
    this.procedures = List.copyOf(procedures);
    this.hierarchy = hierarchy;
    this.entries = List.copyOf(entries);
    this.byId = procedures.stream().collect(Collectors.toMap(Procedure::id, p -> p));
  }

  /** The same program with only the named methods as roots; no names means the default. */
  public Program withEntries(List<String> names) {
    return new Program(files, procedures, hierarchy, names);
  }

  public List<SourceFile> files() {
    return files;
  }

  public List<Procedure> procedures() {
    return procedures;
  }

  public Hierarchy hierarchy() {
    return hierarchy;
  }

  /** The names that the user gave as roots, if any. */
  public List<String> entries() {
    return entries;
  }

  public Procedure procedure(Procedure.Id id) {
    return Objects.requireNonNull(byId.get(id), id.key());
  }

  /** Whether code outside the sources may start the procedure, with any arguments. */
  public boolean isRoot(Procedure procedure) {
    if (procedure.kind() == Procedure.Kind.CLASS_INITIALIZER) {
      return true;
    }
    return entries.isEmpty()
        ? !procedure.isPrivate()
        : entries.stream().anyMatch(procedure::isNamed);
  }
}
