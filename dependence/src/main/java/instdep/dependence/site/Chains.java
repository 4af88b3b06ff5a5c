package instdep.dependence.site;

import instdep.dependence.cascade.Junction;
import instdep.dependence.cascade.Question;
import instdep.dependence.cascade.Witnesses;
import instdep.dependence.footprint.Origin;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Dependence;
import instdep.invariants.symbolic.Event;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns the chain of causes for which code follows a call into dependences with witnesses. */
final class Chains {
  private final Junction junction;
  private final Event first;
  private final Ledger ledger;
  private final Witnesses witnesses;
  private final Clashes clashes;
  private final BooleanSupplier maySearch;
  private final IdentityHashMap<Followers.Touches, Optional<Clashes.Clash>> confirmed =
      new IdentityHashMap<>();

  Chains(
      Junction junction,
      Event first,
      Ledger ledger,
      Witnesses witnesses,
      Clashes clashes,
      BooleanSupplier maySearch) {
    this.clashes = clashes;
    this.junction = junction;
    this.first = first;
    this.ledger = ledger;
    this.witnesses = witnesses;
    this.maySearch = maySearch;
  }

  /** Rules on a second call that uses, or is governed by, what follows the first. */
  void follows(Followers.Cause cause, Event second, Ruling ruling) {
    int line = second.statement().span().line();
    if (!isCertain(cause, ruling)) {
      if (!orders(new Followers.Touches(first, second, null, null), ruling)) {
        ruling.doubt(
            "code between the calls",
            "the call at line " + line + " needs code that may have to follow the first call",
            null);
      }
      return;
    }
    Stmt source =
        cause instanceof Followers.Governed governed ? governed.branch() : first.statement();
    String reason =
        cause instanceof Followers.Governed
            ? "the test at line "
                + source.span().line()
                + " needs what the first call gives, and decides whether the second runs"
            : cause instanceof Followers.Uses uses && uses.earlier() == null
                ? "the second call needs the result of the first"
                : "the second call needs a value that can be computed only after the first";
    Dependence.Kind kind =
        cause instanceof Followers.Governed ? Dependence.Kind.CONTROL : Dependence.Kind.FLOW;
    String storage =
        kind == Dependence.Kind.CONTROL
            ? ""
            : "the result of " + ((Stmt.Call) first.statement()).span().excerpt();
    ruling.order(
        kind == Dependence.Kind.CONTROL ? Decider.CONTROL : Decider.WITNESS,
        reason,
        () -> direct(kind, storage, second));
  }

  /** A dependence of the second call itself on the first. */
  Dependence direct(Dependence.Kind kind, String storage, Event second) {
    return ledger.enter(
        kind,
        storage,
        fork(first, second),
        new Origin(junction.trace().procedure(), first.statement()),
        new Origin(junction.trace().procedure(), second.statement()),
        witnesses.between(first, second, storage));
  }

  /** Orders the site if the link to its second call is real, and those before it. */
  boolean orders(Followers.Touches link, Ruling ruling) {
    Clashes.Clash clash = confirm(link);
    if (clash == null || !isCertain(link.earlier(), ruling)) {
      return false;
    }
    Dependence dependence = dependence(link, clash);
    ruling.order(
        Decider.WITNESS,
        Phrases.conflict(dependence, junction.trace().procedure()),
        () -> dependence);
    return true;
  }

  /**
   * Whether every link from the first call to the follower is real; if so, those in memory become
   * evidence.
   */
  boolean isCertain(Followers.@Nullable Cause cause, Ruling ruling) {
    List<Supplier<Dependence>> evidence = new ArrayList<>();
    for (Followers.Cause link = cause; link != null; link = link.earlier()) {
      if (link instanceof Followers.Touches touches) {
        Clashes.Clash clash = confirm(touches);
        if (clash == null) {
          return false;
        }
        evidence.add(() -> dependence(touches, clash));
      }
    }
    evidence.forEach(ruling::cite);
    return true;
  }

  Witnesses.@Nullable Found search(Question question) {
    return clashes.searches().find(witnesses, question);
  }

  private Clashes.@Nullable Clash confirm(Followers.Touches link) {
    return confirmed
        .computeIfAbsent(
            link,
            key -> {
              Question question = link.question();
              Witnesses.Found found =
                  question != null && maySearch.getAsBoolean() ? search(question) : null;
              return question != null && found != null
                  ? Optional.of(new Clashes.Clash(question, found))
                  : Optional.ofNullable(clashes.between(link.other(), link.event()));
            })
        .orElse(null);
  }

  private Dependence dependence(Followers.Touches link, Clashes.Clash clash) {
    return ledger.enter(
        Ledger.kind(clash.question()),
        junction.names().storage(clash.question().first().place()),
        fork(link.other(), link.event()),
        clash.found().source(),
        clash.found().sink(),
        clash.found().witness());
  }

  Dependence.Fork fork(Event source, Event sink) {
    return new Dependence.Sequenced(
        junction.trace().procedure(), source.statement(), sink.statement());
  }
}
