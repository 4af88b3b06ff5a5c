package instdep.tracer.instrument;

/** The sources cannot be compiled and run. The message is one line that names the cause. */
public final class CompileException extends RuntimeException {
  private static final long serialVersionUID = 1;

  CompileException(String message) {
    super(message);
  }
}
