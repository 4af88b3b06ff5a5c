package instdep.frontend.effects;

import java.util.List;

/** The steps that some methods take. {@code origin} is the file and line that says so. */
record Entry(List<Selector> selectors, List<Step> body, String origin) {}
