package instdep.tracer;

import instdep.api.Instances;
import instdep.api.InstdepException;
import instdep.tracer.check.InstanceClaims;
import java.util.LinkedHashMap;
import java.util.Map;

/** The answers that users get about control words. */
record ApiInstances(Instances instances) implements InstanceClaims {
  @Override
  public boolean accepts(String word) {
    try {
      instances.at(word);
      return true;
    } catch (InstdepException e) {
      return false;
    }
  }

  @Override
  public int compare(String first, String second) {
    return instances.compare(first, second);
  }

  @Override
  public Map<String, Long> valuesAt(String word) {
    Map<String, Long> values = new LinkedHashMap<>();
    instances
        .at(word)
        .values()
        .forEach(
            variable -> variable.integer().ifPresent(value -> values.put(variable.name(), value)));
    return values;
  }
}
