package instdep.cli.report;

import instdep.api.Dependence;
import instdep.api.Relation;
import instdep.api.Site;
import instdep.api.Witness;
import instdep.cli.format.Text;
import instdep.cli.format.Text.Style;
import java.util.List;

/** All that is known about a site, for people. */
public final class Explanation {
  private Explanation() {}

  /** Explains each of the sites. */
  public static void write(List<Site> sites, Text text) {
    for (int i = 0; i < sites.size(); i++) {
      if (i > 0) {
        text.line();
      }
      site(text, sites.get(i));
    }
  }

  private static void site(Text text, Site site) {
    Listing.site(text, site);
    section(text, "What the work touches", site.footprints());
    section(text, "The deciding test", List.of(Wording.test(site.decider())));
    site.dependences().forEach(dependence -> dependence(text, site, dependence));
    section(text, "What to change", Wording.advice(site));
  }

  private static void section(Text text, String title, List<String> lines) {
    if (!lines.isEmpty()) {
      text.line().line(Style.BOLD, title);
      lines.forEach(line -> text.line("  " + line));
    }
  }

  private static void dependence(Text text, Site site, Dependence dependence) {
    text.line().add(Style.BOLD, "Dependence: ").line(Wording.headline(dependence));
    Listing.accesses(text, site, dependence);
    dependence
        .witness()
        .ifPresent(
            witness -> {
              text.line("  The two call stacks:");
              stack(text, site, "the source, which runs first,", witness.source());
              stack(text, site, "the sink, which runs later,", witness.sink());
            });
    Relation relation = dependence.relation();
    if (!relation.summary().isEmpty()) {
      text.line("  The executions that it ties: " + relation.summary() + ".");
    }
    if (dependence.kind() == Dependence.Kind.FLOW && !dependence.isValueBased()) {
      text.line("  No value travels this way: the cell is always written again before that read.");
    }
    text.line(
        "  "
            + (relation.isExact() ? "Exactly these pairs" : "At most these pairs")
            + " of executions, as patterns of the labels that lead to them:");
    part(text, "both start with", relation.prefix());
    part(text, "the source ends in", relation.source());
    part(text, "the sink ends in", relation.sink());
    part(text, "provided that", relation.cells());
    for (int i = 0; i < relation.rules().size(); i++) {
      part(text, i == 0 ? "where" : "", relation.rules().get(i));
    }
  }

  private static void part(Text text, String name, String value) {
    if (!value.isEmpty()) {
      text.add(Style.DIM, String.format("    %-20s", name)).line(value);
    }
  }

  private static void stack(Text text, Site site, String when, Witness.Instance instance) {
    text.add("    " + when + " at ").line(Style.CYAN, instance.word());
    for (Witness.Frame frame : instance.frames()) {
      text.add("      " + Wording.activation(frame))
          .line(
              Style.DIM,
              ", "
                  + Listing.place(frame.position(), site.position().file())
                  + ": "
                  + frame.position().excerpt());
    }
  }
}
