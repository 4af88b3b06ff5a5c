/**
 * The public interface of instdep, and the only package that programs may rely on. Start at {@link
 * instdep.api.Instdep}.
 *
 * <p>Every object is immutable and may be shared between threads, and no method takes or returns
 * null. Later releases may add methods, enum constants and subclasses, so give a {@code switch}
 * over them a default.
 */
package instdep.api;
