package instdep.tracer.run;

import java.io.Serializable;
import java.time.Duration;

/** A run is stopped once it has taken that long, or has made that many accesses. */
public record Limits(Duration timeout, long accesses) implements Serializable {}
