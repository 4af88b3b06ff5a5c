package instdep.tracer.check;

import instdep.api.Analysis;
import instdep.api.Method;
import java.util.List;
import java.util.function.Predicate;

/**
 * All that users are told of a program and that a run can refute.
 *
 * @param analysis with every dependence of the analysed methods
 */
public record Claims(
    Analysis analysis,
    Predicate<Method> analysed,
    InstanceClaims instances,
    List<Assertion> invariants) {}
