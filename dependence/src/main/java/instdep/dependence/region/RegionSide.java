package instdep.dependence.region;

import instdep.analysis.symbolic.Event;
import instdep.dependence.context.AccessInstance;
import java.util.List;

/** One of two pieces of work that overlap in time. */
record RegionSide(List<Event> events, List<AccessInstance> accesses, Locksets locksets) {}
