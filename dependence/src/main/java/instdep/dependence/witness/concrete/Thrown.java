package instdep.dependence.witness.concrete;

import instdep.model.Type;
import org.jspecify.annotations.Nullable;

/** An exception of the program that is being run, or with no exception the end of the run. */
final class Thrown extends RuntimeException {
  private static final long serialVersionUID = 1;

  final transient @Nullable Datum exception;

  /** Where it started; set as it leaves its first activation. */
  transient @Nullable Position position;

  Thrown(@Nullable Datum exception) {
    super(null, null, false, false);
    this.exception = exception;
  }

  /** An exception of {@code java.lang} that the virtual machine throws. */
  static Thrown fault(String simpleName) {
    return new Thrown(new HeapObject(new Type.Named("java.lang." + simpleName), null, 0));
  }

  /** Ends the run, whatever handlers are open. */
  static Thrown halt() {
    return new Thrown(null);
  }
}
