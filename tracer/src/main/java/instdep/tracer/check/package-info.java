/** Holds what the analysis claims against the events of one run. Internal. */
package instdep.tracer.check;
