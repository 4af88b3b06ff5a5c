package instdep.tracer;

import instdep.api.Analysis;
import instdep.api.AnalysisOptions;
import instdep.api.Codebase;
import instdep.dependence.result.Findings;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;

/** Makes analyses that claim what is false, to show that a run refutes them. */
final class Forgery {
  private Forgery() {}

  static Findings findings(Analysis analysis) {
    try {
      Method accessor = Analysis.class.getDeclaredMethod("findings");
      accessor.setAccessible(true);
      return (Findings) accessor.invoke(analysis);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot get the findings", e);
    }
  }

  static Analysis analysis(Codebase codebase, Findings findings) {
    try {
      Constructor<Analysis> constructor =
          Analysis.class.getDeclaredConstructor(
              Codebase.class, Findings.class, AnalysisOptions.class);
      constructor.setAccessible(true);
      return constructor.newInstance(codebase, findings, AnalysisOptions.defaults());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot make an Analysis", e);
    }
  }
}
