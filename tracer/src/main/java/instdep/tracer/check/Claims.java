package instdep.tracer.check;

import instdep.dependence.result.Findings;
import instdep.model.Procedure;
import instdep.model.Program;
import java.util.List;
import java.util.function.Predicate;

/**
 * All that the analysis says of a program and that a run can refute.
 *
 * @param findings with every dependence of the analysed procedures
 */
public record Claims(
    Program program,
    Findings findings,
    Predicate<Procedure> analysed,
    InstanceClaims instances,
    List<Assertion> invariants) {}
